// The material points of Apte, Martin and Patankar (2009): the cubes of a fine lattice that lie in the body.
// A cube that the surface cuts counts in part, or a flat face would be off by up to half a cube.
import type { Domain } from "../../../grid/domain.js";
import { type Kind, perKind } from "../../bodies/kinds.js";
import { type DistanceField, findPoints, visitBand } from "../distance-field.js";

/** In cells. */
export const CUBE_EDGE = 1 / 3;

/** A cell whose middle is deeper than half its diagonal is full, so only the cubes that other cells meet are kept. */
export const FULL_DEPTH = Math.sqrt(3) / 2;
const KEPT_DEPTH = FULL_DEPTH * (2 + CUBE_EDGE);

const known = perKind<number[]>();

function cubesIn(region: DistanceField): number[] {
  const points: number[] = [];
  visitBand(region, CUBE_EDGE, [-KEPT_DEPTH, CUBE_EDGE / 2], (x, y, z, distance) =>
    points.push(x, y, z, Math.min(1, 0.5 - distance / CUBE_EDGE)),
  );
  return points;
}

/** x, y and z of each cube of a shape, in its axes and in cells, and the cube's share in it. */
export function materialPointsOf(kind: Kind, domain: Domain): readonly number[] {
  return known(kind, "", () => findPoints(kind, domain, 2, cubesIn));
}
