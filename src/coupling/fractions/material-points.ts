// The material points of Apte, Martin and Patankar (2009): the cubes of a fine lattice that lie in the body.
// A cube that the surface cuts counts in part, or a flat face would be off by up to half a cube.
import { type Domain, perAxis } from "../../grid/domain.js";
import { type Kind, perKind } from "../kinds.js";
import { findPoints, type Region, visitBand } from "../region.js";

/** Cubes along one cell. */
const REFINEMENT = 3;

/** A cell whose middle is deeper than half its diagonal is full, so only the cubes that other cells meet are kept. */
export const FULL_DEPTH = Math.sqrt(3) / 2;
const KEPT_DEPTH = FULL_DEPTH * (2 + 1 / REFINEMENT);

export interface MaterialPoints {
  /** x, y and z of each cube in the body's axes, over its edge, and its share in the body. Like bodies share one array. */
  points: readonly number[];
  /** In cells. */
  edge: number;
}

const known = perKind<number[]>();

function cubesIn(region: Region): number[] {
  const points: number[] = [];
  visitBand(region, 1 / REFINEMENT, [-KEPT_DEPTH, 0.5 / REFINEMENT], (x, y, z, distance) =>
    points.push(x, y, z, Math.min(1, 0.5 - REFINEMENT * distance)),
  );
  return points;
}

/** `radius` is in cells. Spheres of nearly one size share a lattice, which is stretched to fit each. */
export function materialPointsOf(kind: Kind, radius: number, domain: Domain): MaterialPoints {
  const inEdges = (points: number[]): number[] =>
    points.map((value, at) => (at % 4 === 3 ? value : value * REFINEMENT));
  if (kind.shape) {
    return { points: known(kind, "", () => inEdges(findPoints(kind, domain, 2, cubesIn))), edge: 1 / REFINEMENT };
  }
  const size = Math.max(1, Math.floor(REFINEMENT * radius + 1e-9)) / REFINEMENT;
  const ball: Region = {
    dimension: domain.dimension,
    distance: (x, y, z) => Math.sqrt(x * x + y * y + z * z) - size,
    low: perAxis(() => -size - 1),
    high: perAxis(() => size + 1),
  };
  return { points: known(kind, `${size}`, () => inEdges(cubesIn(ball))), edge: radius / size / REFINEMENT };
}
