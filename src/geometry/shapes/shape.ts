// A shape is plain data, so that it can travel to the blocks. Its body axes start at the particle's position,
// which is the centre of mass. In 2D every third entry is 0.
import type { Triple } from "../../grid/domain.js";

/** A surface about its own origin. */
export type Outline =
  | { kind: "ball"; radius: number }
  | { kind: "ellipsoid"; semiAxes: Triple }
  | { kind: "box"; size: Triple }
  /** Its axis is z. */
  | { kind: "cylinder"; radius: number; length: number }
  /** x and y of each corner, anticlockwise. */
  | { kind: "polygon"; vertices: number[] }
  /** x, y and z of each vertex, and three vertices for each triangle, anticlockwise as seen from outside. */
  | { kind: "mesh"; vertices: number[]; triangles: number[] };

export type Polygon = Extract<Outline, { kind: "polygon" }>;
export type Mesh = Extract<Outline, { kind: "mesh" }>;
export type Faceted = Polygon | Mesh;

/** The means of xx, yy, zz, xy, xz and yz over a body, in its axes. */
export type SecondMoments = [number, number, number, number, number, number];

/** The two axes of each second moment. */
export const MOMENT_AXES = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
] as const;

/** Particles of one shape share one object. */
export interface Shape {
  dimension: 2 | 3;
  outline: Outline;
  /** The outline's origin, in the body's axes. */
  centre: Triple;
  /** The solid is everything outside the outline. */
  inverted: boolean;
  /** The speed at which the surface advances into the fluid. */
  growth: number;
  /** Within the outline. An area in 2D. */
  volume: number;
  /** The centre of that volume, where buoyancy acts. It is the origin unless the density is variable. */
  centroid: Triple;
  /** Weighted by volume, and by mass. They differ only if the density is variable. */
  volumeMoments: SecondMoments;
  massMoments: SecondMoments;
  /** Present if the outline stands for a finer mesh, from which it is at most `cells` away. */
  coarsening?: { givenTriangles: number; cells: number };
}

/** A solid of uniform density, whose outline has its centroid at the origin. */
export function uniformShape(outline: Outline, dimension: 2 | 3, volume: number, moments: SecondMoments): Shape {
  return {
    dimension,
    outline,
    centre: [0, 0, 0],
    inverted: false,
    growth: 0,
    volume,
    centroid: [0, 0, 0],
    volumeMoments: moments,
    massMoments: moments,
  };
}
