// The material points of Apte, Martin and Patankar (2009): the cubes of a fine lattice that lie in the body.
// A cube that the surface cuts counts in part, or a flat face would be off by up to half a cube.
import { perOwner } from "../../bodies/kinds.js";
import { type DistanceField, findPoints, visitBand } from "../distance-field.js";
import { type Layer, type Profile, paintByDistance, RAMP } from "./profile.js";

/** In cells. */
const CUBE_EDGE = 1 / 3;

/** A cell whose middle is deeper than half its diagonal is full, so only the cubes that other cells meet are kept. */
const FULL_DEPTH = Math.sqrt(3) / 2;
const KEPT_DEPTH = FULL_DEPTH * (2 + CUBE_EDGE);

const known = perOwner<number[]>();

/** x, y and z of each cube, in the body's axes and in cells, and the cube's share in it. */
function cubesIn(region: DistanceField): number[] {
  const points: number[] = [];
  visitBand(region, CUBE_EDGE, [-KEPT_DEPTH, CUBE_EDGE / 2], (x, y, z, distance) =>
    points.push(x, y, z, Math.min(1, 0.5 - distance / CUBE_EDGE)),
  );
  return points;
}

function paint(layer: Layer): void {
  const { block, bodies, body, patch, component } = layer;
  if (!body.kind.shape) {
    block.kernels.countSubCells(body.address, patch, component);
    return;
  }
  const points = known(body.kind, "", () => findPoints(body.kind, block.domain, 2, cubesIn));
  paintByDistance(layer, { name: "step", width: FULL_DEPTH });
  block.kernels.depositMaterial(body.address, patch, component, bodies.addressOf(points), points.length / 4, CUBE_EDGE);
}

/** Counts a shape's material points, or the sub-cells of a plain sphere. */
export const MATERIAL: Profile = { ...RAMP, band: 1.35, paint };
