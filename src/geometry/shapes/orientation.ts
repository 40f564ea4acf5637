import { hypot } from "../../math/arithmetic.js";
import { cos, sin } from "../../math/elementary.js";
import { type Quaternion, UPRIGHT } from "../rotation.js";

export function givenOrientation({ axis = [0, 0, 1], degrees }: { axis?: number[]; degrees: number }): Quaternion {
  const half = (degrees * Math.PI) / 360;
  if (half === 0) return [...UPRIGHT];
  const [x, y, z] = axis.map((part) => (part / hypot(...axis)) * sin(half) + 0);
  return [cos(half), x, y, z];
}

/** Uniform over all rotations: on the unit 3-sphere, w² + z² is uniform on (0, 1). */
export function randomOrientation(dimension: number, uniform: () => number): Quaternion {
  const spin = 2 * Math.PI * uniform();
  if (dimension === 2) return [cos(spin), 0, 0, sin(spin)];
  const [share, swing] = [uniform(), 2 * Math.PI * uniform()];
  const [upright, tilted] = [Math.sqrt(share), Math.sqrt(1 - share)];
  return [upright * cos(spin), tilted * cos(swing), tilted * sin(swing), upright * sin(spin)];
}
