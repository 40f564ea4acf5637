// The material points of Apte, Martin and Patankar (2009): the cubes of a fine lattice whose centres are in the body.
import type { Domain } from "../../grid/domain.js";
import { type Kind, perKind } from "../kinds.js";
import { findPoints, type Region, visitBand } from "../region.js";

/** Cubes along one cell. */
const REFINEMENT = 3;

/** A cell whose middle is deeper than half its diagonal is full, so only the cubes that other cells meet are kept. */
export const FULL_DEPTH = Math.sqrt(3) / 2;
const KEPT_DEPTH = FULL_DEPTH * (2 + 1 / REFINEMENT);

export interface MaterialPoints {
  /** x, y and z of each cube in the body's axes, over its edge. Like bodies share one array. */
  points: readonly number[];
  /** In cells. */
  edge: number;
}

const known = perKind<number[]>();

function cubesIn(region: Region): number[] {
  const points: number[] = [];
  visitBand(region, 1 / REFINEMENT, [-KEPT_DEPTH, 0], (x, y, z) => points.push(x, y, z));
  return points;
}

/** `radius` is in cells. Spheres of nearly one size share a lattice, which is stretched to fit each. */
export function materialPointsOf(kind: Kind, radius: number, domain: Domain): MaterialPoints {
  const inEdges = (points: number[]): number[] => points.map((value) => value * REFINEMENT);
  if (kind.shape) {
    return { points: known(kind, "", () => inEdges(findPoints(kind, domain, 2, 3, cubesIn))), edge: 1 / REFINEMENT };
  }
  const size = Math.max(1, Math.floor(REFINEMENT * radius + 1e-9)) / REFINEMENT;
  const ball: Region = {
    dimension: domain.dimension,
    distance: (x, y, z) => Math.sqrt(x * x + y * y + z * z) - size,
    low: [-size, -size, -size],
    high: [size, size, size],
  };
  return { points: known(kind, `${size}`, () => inEdges(cubesIn(ball))), edge: radius / size / REFINEMENT };
}
