import { type Quaternion, UPRIGHT } from "../../shapes/shape.js";
import type { Uniform } from "../placement/draws.js";
import type { Orientation } from "../schema/shape-keys.js";

export function givenOrientation({ axis = [0, 0, 1], degrees }: Exclude<Orientation, "random">): Quaternion {
  const half = (degrees * Math.PI) / 360;
  if (half === 0) return [...UPRIGHT];
  const [x, y, z] = axis.map((part) => (part / Math.hypot(...axis)) * Math.sin(half) + 0);
  return [Math.cos(half), x, y, z];
}

/** Uniform over all rotations: on the unit 3-sphere, w² + z² is uniform on (0, 1). */
export function randomOrientation(dimension: number, uniform: Uniform): Quaternion {
  const spin = 2 * Math.PI * uniform();
  if (dimension === 2) return [Math.cos(spin), 0, 0, Math.sin(spin)];
  const [share, swing] = [uniform(), 2 * Math.PI * uniform()];
  const [upright, tilted] = [Math.sqrt(share), Math.sqrt(1 - share)];
  return [upright * Math.cos(spin), tilted * Math.cos(swing), tilted * Math.sin(swing), upright * Math.sin(spin)];
}
