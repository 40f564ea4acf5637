import { cos, sin } from "../../math/elementary.js";

/** Turns the unit quaternion at values[at] by the rotation vector (x, y, z), given in the axes of the box. */
export function turn(values: Float64Array, at: number, x: number, y: number, z: number): void {
  const angle = Math.sqrt(x * x + y * y + z * z);
  if (angle === 0) return;
  const cosine = cos(angle / 2);
  const sine = sin(angle / 2) / angle;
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
