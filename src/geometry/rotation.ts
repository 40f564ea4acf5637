// The viewer bundles this, so its sines come from the one part of src/math that needs no WebAssembly file.
import { turnedSine } from "../math/sine.js";

/** A unit quaternion, scalar part first. It turns the body's axes into those of the box. */
export type Quaternion = [number, number, number, number];

export const UPRIGHT: Quaternion = [1, 0, 0, 0];

/** Writes, by rows, the matrix of the quaternion at values[at]. */
export function rotationMatrix(target: Float64Array, values: ArrayLike<number>, at = 0): Float64Array {
  const w = values[at];
  const x = values[at + 1];
  const y = values[at + 2];
  const z = values[at + 3];
  target[0] = 1 - 2 * (y * y + z * z);
  target[1] = 2 * (x * y - w * z);
  target[2] = 2 * (x * z + w * y);
  target[3] = 2 * (x * y + w * z);
  target[4] = 1 - 2 * (x * x + z * z);
  target[5] = 2 * (y * z - w * x);
  target[6] = 2 * (x * z - w * y);
  target[7] = 2 * (y * z + w * x);
  target[8] = 1 - 2 * (x * x + y * y);
  return target;
}

/** Turns the unit quaternion at values[at] by the rotation vector (x, y, z), given in the axes of the box. */
export function turn(values: Float64Array, at: number, x: number, y: number, z: number): void {
  const angle = Math.sqrt(x * x + y * y + z * z);
  if (angle === 0) return;
  const cosine = turnedSine(angle / 2, 1);
  const sine = turnedSine(angle / 2, 0) / angle;
  const oldW = values[at];
  const oldX = values[at + 1];
  const oldY = values[at + 2];
  const oldZ = values[at + 3];
  const scale = 1 / Math.sqrt(oldW * oldW + oldX * oldX + oldY * oldY + oldZ * oldZ);
  values[at] = scale * (cosine * oldW - sine * (x * oldX + y * oldY + z * oldZ));
  values[at + 1] = scale * (cosine * oldX + sine * (x * oldW + y * oldZ - z * oldY));
  values[at + 2] = scale * (cosine * oldY + sine * (y * oldW + z * oldX - x * oldZ));
  values[at + 3] = scale * (cosine * oldZ + sine * (z * oldW + x * oldY - y * oldX));
}
