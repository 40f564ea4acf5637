import type { Curvature } from "../../physics/contact/films/round.js";
import { Vector } from "../vector.js";
import type { Witness } from "./closest-point.js";

/** A corner or edge stands for a curved surface if all that meets there falls away by a smaller sine than this. */
const BLUNT = 0.4;

const line = new Vector();

/** Sets a surface's curvature at a touch. Returns false at a sharp corner, edge or rim, which traps no film. */
export function findCurvature(target: Curvature, witness: Witness, tangents: Vector[], dimension: number): boolean {
  const { form, role, limits } = witness.feature;
  const [tangent, other] = tangents;
  if (form === "plane") target.set(0, 0, 0);
  else if (role === "smooth" && dimension === 2) target.set(1 / witness.radiusAlong(tangent, tangent), 0, 0);
  else if (role === "smooth") {
    const xx = witness.radiusAlong(tangent, tangent);
    const xy = witness.radiusAlong(tangent, other);
    const yy = witness.radiusAlong(other, other);
    const inverse = 1 / (xx * yy - xy * xy);
    target.set(inverse * yy, -inverse * xy, inverse * xx);
  } else if (role === "side") {
    const x = witness.directionOf(line).dot(other);
    const y = -line.dot(tangent);
    const curvature = 1 / (witness.radiusAlong(tangent, tangent) + witness.radiusAlong(other, other));
    target.set(curvature * x * x, curvature * x * y, curvature * y * y);
  } else {
    if (role !== "plain" || limits.some((limit, index) => index > 0 && limit.dot(limits[0]) > BLUNT)) return false;
    const curvature = 1 / witness.body.surface.halfWidth;
    target.set(curvature, 0, dimension === 3 ? curvature : 0);
  }
  return true;
}
