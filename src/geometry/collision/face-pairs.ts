// The flat faces of two surfaces that lie over each other.

import { AXES, Vector } from "../vector.js";
import { FACING, facesTowards, type PlacedFace } from "./faces.js";
import { type Border, borderAt, FLAT } from "./feature.js";
import { clipped } from "./patch.js";
import type { Images, PeriodicCuts } from "./periodic-cuts.js";
import type { PlacedSurface } from "./surface.js";

/** Two surfaces, seen from the first body's position in one of their images. */
export interface Meeting {
  first: PlacedSurface;
  second: PlacedSurface;
  images: Images;
  /** That image's shift, and in it the first body's position from the second's. */
  shift: Vector;
  between: Vector;
  /** The smaller half-width. */
  width: number;
}

export interface FacePair {
  inner: PlacedFace;
  outer: PlacedFace;
  /** The part of `inner` that lies over `outer`. */
  polygons: Vector[][];
}

function levelOf({ normal, place, face }: PlacedFace): number {
  return normal.dot(place(face.point));
}

/** Within these, a point lies over the part of an obstacle's face that is in the box. The obstacle is at `origin`. */
function cutBorders(
  { domain, axes }: PeriodicCuts,
  { position }: PlacedSurface,
  origin: Vector,
  face: PlacedFace,
): Border[] {
  return axes.flatMap((axis) => {
    const direction = AXES[axis].clone().flatten(face.normal);
    const low =
      domain.origin[axis] - position.along(axis) + origin.along(axis) - face.normal.along(axis) * levelOf(face);
    return [
      { direction, offset: low + domain.size[axis], isConcave: false },
      { direction: direction.clone().scale(-1), offset: -low, isConcave: false },
    ];
  });
}

function partOver(inner: PlacedFace, outer: PlacedFace, cutOff: Border[]): Vector[][] {
  const pieces = inner.face.pieces.map((piece) => piece.map(inner.place));
  return outer.face.regions.flatMap((region) => {
    const borders = region.map(({ direction, offset }) =>
      borderAt(outer.place(direction.clone().scale(offset)), direction.clone().transform(outer.rotation)),
    );
    borders.push(...cutOff);
    return pieces.map((piece) => borders.reduce(clipped, piece)).filter((corners) => corners.length > 2);
  });
}

/** Whether two pairs of faces are in the same two planes, and meet. */
function areJoined(one: FacePair, other: FacePair, tolerance: number): boolean {
  const isLevel = (side: "inner" | "outer"): boolean =>
    one[side].normal.distanceTo(other[side].normal) < FLAT &&
    Math.abs(one[side].normal.dot(other[side].place(other[side].face.point)) - levelOf(one[side])) < tolerance;
  if (!isLevel("inner") || !isLevel("outer")) return false;
  const corners = other.polygons.flat();
  return one.polygons.flat().some((corner) => corners.some((each) => each.distanceTo(corner) < tolerance));
}

/**
 * The faces that meet along one of these normals, which point towards the first body. A face that goes on across a
 * periodic cut has a part in each image, and those are joined.
 */
export function facePairsOf(meeting: Meeting, normals: Vector[], dimension: number): FacePair[] {
  const { shifts, cuts } = meeting.images;
  const pairs: FacePair[] = [];
  for (const shift of shifts) {
    const earlier = pairs.slice();
    // From image to image, it is the obstacle that moves.
    const origins = { first: new Vector(), second: meeting.between.clone().scale(-1) };
    if (cuts) origins[cuts.side].add(shift.clone().add(meeting.shift, -1), cuts.side === "first" ? 1 : -1);
    const firsts = facesTowards(meeting.first, origins.first, normals, -1, dimension);
    for (const second of facesTowards(meeting.second, origins.second, normals, 1, dimension)) {
      for (const first of firsts) {
        if (first.normal.dot(second.normal) > -FACING) continue;
        const [inner, outer] = first.face.pieces.length === 0 ? [second, first] : [first, second];
        const cutOff = cuts
          ? cutBorders(cuts, meeting[cuts.side], origins[cuts.side], { first, second }[cuts.side])
          : [];
        const pair = { inner, outer, polygons: partOver(inner, outer, cutOff) };
        if (pair.polygons.length === 0) continue;
        const joined = earlier.find((other) => areJoined(other, pair, FLAT * meeting.width));
        if (joined) joined.polygons.push(...pair.polygons);
        else pairs.push(pair);
      }
    }
  }
  return pairs;
}
