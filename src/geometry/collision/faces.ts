// The flat faces of a surface. Coplanar triangles of a mesh make one face.

import { wholePower } from "../../math/arithmetic.js";
import { AXES, Vector } from "../vector.js";
import { type Border, borderAt, type Feature, FLAT } from "./feature.js";
import type { SphereNode } from "./sphere-tree.js";
import type { CollisionSurface, PlacedSurface } from "./surface.js";

/** Two directions count as the same way while the cosine between them is above this. */
export const FACING = 0.8;
/** A face narrower than this share of the half-width is a facet of a curved surface. */
const NARROWEST = 0.25;

/** In the body's axes. In 2D a side is a rectangle of unit depth. */
export interface Face {
  normal: Vector;
  point: Vector;
  /** Convex polygons that make it up. An endless face has none. */
  pieces: Vector[][];
  /** The same as regions within borders: only one, if the face is convex. */
  regions: Border[][];
}

function planesOf({ feature, children }: SphereNode): Feature[] {
  return feature?.form === "plane" ? [feature] : children.flatMap(planesOf);
}

function sidesOf(corners: Vector[]): [Vector, Vector][] {
  return corners.map((corner, index) => [corner, corners[(index + 1) % corners.length]]);
}

function pieceOf({ corners }: Feature): Vector[] {
  if (corners.length !== 2) return corners;
  const [start, end] = corners;
  return [start, end, end, start].map((corner, index) => corner.clone().add(AXES[2], index < 2 ? -0.5 : 0.5));
}

function areaOf(corners: Vector[], normal: Vector): number {
  return sidesOf(corners).reduce((sum, [start, end]) => sum + new Vector().cross(start, end).dot(normal) / 2, 0);
}

function faceOf(group: Feature[], tolerance: number): Face {
  const { direction: normal, centre: point } = group[0];
  const pieces = group.map(pieceOf).filter((corners) => corners.length > 0);
  const borderOf = ([start, end]: [Vector, Vector]): Border =>
    borderAt(start, new Vector().cross(end.clone().add(start, -1), normal).normalise());
  const sides = pieces.flatMap(sidesOf);
  const outline = sides.filter(([start, end]) => !sides.some((other) => other[0] === end && other[1] === start));
  const borders = outline.map(borderOf);
  const isConvex = borders.every(({ direction, offset }) =>
    outline.every(([corner]) => direction.dot(corner) < offset + tolerance),
  );
  return { normal, point, pieces, regions: isConvex ? [borders] : pieces.map((each) => sidesOf(each).map(borderOf)) };
}

/** Those that share a corner and a normal, directly or through others. */
function coplanarGroups(planes: Feature[]): Feature[][] {
  const around = new Map<Vector, Feature[]>();
  for (const plane of planes) {
    for (const corner of plane.corners) around.set(corner, [...(around.get(corner) ?? []), plane]);
  }
  const left = new Set(planes);
  const groups: Feature[][] = [];
  for (const seed of left) {
    const group = [seed];
    left.delete(seed);
    for (const { corners } of group) {
      for (const other of corners.flatMap((corner) => around.get(corner) ?? []))
        if (other.direction.distanceTo(seed.direction) < FLAT && left.delete(other)) group.push(other);
    }
    groups.push(group);
  }
  return groups;
}

const known = new WeakMap<CollisionSurface, Face[]>();

export function facesOf(surface: CollisionSurface, dimension: number): Face[] {
  let faces = known.get(surface);
  if (faces) return faces;
  const { tree, halfWidth } = surface;
  const isBroad = ({ pieces, normal }: Face): boolean =>
    pieces.length === 0 ||
    pieces.reduce((sum, piece) => sum + areaOf(piece, normal), 0) > wholePower(NARROWEST * halfWidth, dimension - 1);
  faces = coplanarGroups(surface.broadPlanes?.((NARROWEST * halfWidth) / 4) ?? planesOf(tree))
    .map((group) => faceOf(group, FLAT * halfWidth))
    .filter(isBroad);
  known.set(surface, faces);
  return faces;
}

/** A face where its body is, measured from some origin. */
export interface PlacedFace {
  face: Face;
  normal: Vector;
  place(point: Vector): Vector;
  rotation: Float64Array;
}

/** The faces of a body that look along one of these directions times `sign`. Its position is at `origin`. */
export function facesTowards(
  body: PlacedSurface,
  origin: Vector,
  ways: Vector[],
  sign: number,
  dimension: number,
): PlacedFace[] {
  const { rotation, surface } = body;
  const local = ways.map((way) => way.clone().scale(sign).transformBack(rotation));
  const place = (point: Vector): Vector => point.clone().transform(rotation).add(origin);
  return facesOf(surface, dimension)
    .filter(({ normal }) => local.some((way) => way.dot(normal) > FACING))
    .map((face) => ({ face, normal: face.normal.clone().transform(rotation), place, rotation }));
}
