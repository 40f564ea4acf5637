import { cached } from "../../cached.js";
import { hypot } from "../../math/arithmetic.js";
import { atan2, cos, sin } from "../../math/elementary.js";
import { boundsOf, widthsOf } from "../bounds.js";
import { facetCount, SMALL_MESH } from "../shapes/facets.js";
import { flatFacesOf } from "../shapes/flat-faces.js";
import { type Distance, halfSizeOf, isPrimitive, type Primitive, primitiveDistance } from "../shapes/primitives.js";
import type { Faceted, Mesh, Shape } from "../shapes/shape.js";
import { solidOf } from "../shapes/solid.js";
import { AXES, Vector } from "../vector.js";
import { createFeature, createLine, createPlane, type Feature } from "./feature.js";
import { polygonFeatures } from "./polygon.js";
import { Polyhedron, prismFeatures } from "./polyhedron.js";
import { buildSphereTree, featuresOf, type SphereNode } from "./sphere-tree.js";

/** A solid as collision detection sees it, in the body's axes. */
export interface CollisionSurface {
  tree: SphereNode;
  /** The smallest half-width, to which overlaps and tolerances are relative. */
  halfWidth: number;
  distance: Distance;
  /** That of a cylinder. */
  side?: Feature;
  /** Whether it is a mesh of so many triangles that a search should not try all the close pairs with another such. */
  isFine?: boolean;
  /** Of a large mesh: those of its planes that lie in flat faces of about this width, found without making the others. */
  broadPlanes?(width: number): Feature[];
}

type SurfaceFeatures = Omit<CollisionSurface, "distance">;

/** A rim's polygon lies within 0.12% of its radius. */
const RIM_CORNERS = 64;
const CORNERS_PER_FOOT = 4;
const FINE_MESH = 200;

function roundFeature(centre: Vector, semiAxes: Vector, isHollow: boolean): Feature {
  const radius = isHollow ? Number.POSITIVE_INFINITY : Math.max(semiAxes.x, semiAxes.y, semiAxes.z);
  return createFeature("point", centre, {
    role: "smooth",
    squares: semiAxes.clone().multiply(semiAxes),
    isHollow,
    radius,
  });
}

/** The two planes that close a container along each of these axes. */
function lids(centre: Vector, half: Vector, axes: readonly Vector[]): Feature[] {
  return axes.flatMap((axis) =>
    [-1, 1].map((sign) => createPlane(centre.clone().add(axis, sign * half.dot(axis)), axis.clone().scale(-sign))),
  );
}

function boxFeatures(centre: Vector, half: Vector, dimension: number): Feature[] {
  const signs = [new Vector(1, 1), new Vector(-1, 1), new Vector(-1, -1), new Vector(1, -1)];
  const corners = signs.map((sign) => sign.multiply(half).add(centre));
  return dimension === 2 ? polygonFeatures(corners).features : prismFeatures(corners, half.z);
}

function cylinderFeatures(centre: Vector, half: Vector, inverted: boolean): Feature[] {
  const radius = half.x;
  const squares = new Vector(radius * radius, radius * radius, 0);
  if (inverted) {
    const side = { role: "side", direction: AXES[2], squares, isHollow: true } as const;
    return [
      createFeature("line", centre, { ...side, radius: Number.POSITIVE_INFINITY }),
      ...lids(centre, half, [AXES[2]]),
    ];
  }
  const corners = Array.from({ length: RIM_CORNERS }, (_, index) => {
    const angle = (2 * Math.PI * index) / RIM_CORNERS;
    return new Vector(cos(angle), sin(angle)).scale(radius).add(centre);
  });
  const prism = prismFeatures(corners, half.z);
  const caps = prism.slice(0, 2);
  // The caps reach the true circle, so that equal cylinders can stand on each other.
  for (const border of caps.flatMap((cap) => cap.borders)) border.offset = border.direction.dot(centre) + radius;
  const facets = prism.filter(({ form, direction }) => form !== "plane" && Math.abs(direction.z) < 0.5);
  for (const facet of facets) {
    const turn = atan2(facet.centre.y - centre.y, facet.centre.x - centre.x) / (2 * Math.PI);
    facet.role = facet.form === "point" && Math.round(turn * RIM_CORNERS) % CORNERS_PER_FOOT === 0 ? "foot" : "facet";
  }
  const rims = caps.map((cap) =>
    createFeature("point", cap.centre, { role: "rim", squares, limits: [cap.direction.clone().scale(-1)], radius }),
  );
  const side = createLine(caps[0].centre, caps[1].centre, {
    role: "side",
    squares,
    radius: hypot(radius, half.z),
  });
  return [side, ...caps, ...rims, ...facets];
}

function primitiveSurface(outline: Primitive, dimension: number, centre: Vector, inverted: boolean): SurfaceFeatures {
  const halfSize = halfSizeOf(outline, dimension);
  const half = Vector.of(halfSize);
  const round = (): Feature[] => [roundFeature(centre, half, inverted)];
  const box = (): Feature[] =>
    inverted ? lids(centre, half, AXES.slice(0, dimension)) : boxFeatures(centre, half, dimension);
  const cylinder = (): Feature[] => cylinderFeatures(centre, half, inverted);
  const features = { ball: round, ellipsoid: round, box, cylinder }[outline.kind]();
  const side = features.find(({ role }) => role === "side");
  return { tree: buildSphereTree(featuresOf(features)), halfWidth: Math.min(...halfSize.slice(0, dimension)), side };
}

function polygonSurface(vertices: number[], centre: Vector, inverted: boolean): SurfaceFeatures {
  const corners = Array.from({ length: vertices.length / 2 }, (_, index) =>
    new Vector(vertices[2 * index], vertices[2 * index + 1]).add(centre),
  );
  const { features, thickness } = polygonFeatures(inverted ? corners.reverse() : corners);
  return { tree: buildSphereTree(featuresOf(features)), halfWidth: thickness };
}

function meshSurface(mesh: Mesh, centre: Vector, inverted: boolean): SurfaceFeatures {
  const { vertices, triangles } = mesh;
  const polyhedron = new Polyhedron(
    new Float64Array(vertices).map((coordinate, at) => coordinate + centre.along(at % 3)),
    new Int32Array(triangles.length).map((_, at) => triangles[inverted ? at + 2 - 2 * (at % 3) : at]),
    new Int32Array(facetCount(mesh) + 1).map((_, face) => 3 * face),
  );
  const broadPlanes = (width: number): Feature[] => {
    const flat = flatFacesOf(mesh, width);
    return polyhedron.facesWhere((face) => flat[face] >= 0);
  };
  const isLarge = facetCount(mesh) > SMALL_MESH;
  const isFine = facetCount(mesh) > FINE_MESH;
  const tree = buildSphereTree(polyhedron);
  return { tree, halfWidth: polyhedron.thickness, isFine, ...(isLarge && { broadPlanes }) };
}

function facetedSurface(outline: Faceted, { dimension, inverted }: Shape, centre: Vector): SurfaceFeatures {
  const surface =
    outline.kind === "mesh"
      ? meshSurface(outline, centre, inverted)
      : polygonSurface(outline.vertices, centre, inverted);
  const widths = widthsOf(boundsOf(outline.vertices, dimension)).slice(0, dimension);
  return { ...surface, halfWidth: Math.min(surface.halfWidth, Math.min(...widths) / 2) };
}

const surfaces = new WeakMap<Shape, CollisionSurface>();

export function collisionSurfaceOf(shape: Shape): CollisionSurface {
  const { outline, dimension, inverted } = shape;
  const centre = Vector.of(shape.centre);
  return cached(surfaces, shape, () => ({
    ...(isPrimitive(outline)
      ? primitiveSurface(outline, dimension, centre, inverted)
      : facetedSurface(outline, shape, centre)),
    distance: solidOf(shape).distance,
  }));
}

export function sphereSurface(radius: number, dimension: number): CollisionSurface {
  const outline = { kind: "ball", radius } as const;
  return {
    ...primitiveSurface(outline, dimension, new Vector(), false),
    distance: primitiveDistance(outline, dimension),
  };
}

export function wallSurface(normal: Vector): CollisionSurface {
  const distance: Distance = (x, y, z) => normal.x * x + normal.y * y + normal.z * z;
  const tree = buildSphereTree(featuresOf([createPlane(new Vector(), normal)]));
  return { tree, halfWidth: Number.POSITIVE_INFINITY, distance };
}

/** A surface where its body is. */
export class PlacedSurface {
  readonly position = new Vector();
  /** From the body's axes to those of the box, by rows. */
  readonly rotation = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

  /** Turning by one radian moves the surface by no more than `turningRadius`. */
  constructor(
    readonly surface: CollisionSurface,
    readonly turningRadius: number,
  ) {}

  /** The signed distance at an offset from the position, in the axes of the box. It overwrites the offset. */
  distanceAt(offset: Vector): number {
    const { x, y, z } = offset.transformBack(this.rotation);
    return this.surface.distance(x, y, z);
  }
}
