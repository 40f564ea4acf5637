import { setNumber } from "../lanes";
import { Body, rotationOf } from "./body";

// The blocks that hold a body are chosen with one cell to spare.
// @inline
function withinOneCell(shift: f64): f64 {
  return max(-1.0, min(1.0, shift));
}

/** Writes, by rows, the matrix of a unit quaternion. */
export function setRotation(matrix: usize, w: f64, x: f64, y: f64, z: f64): void {
  setNumber(matrix, 0, 1 - 2 * (y * y + z * z));
  setNumber(matrix, 1, 2 * (x * y - w * z));
  setNumber(matrix, 2, 2 * (x * z + w * y));
  setNumber(matrix, 3, 2 * (x * y + w * z));
  setNumber(matrix, 4, 1 - 2 * (x * x + z * z));
  setNumber(matrix, 5, 2 * (y * z - w * x));
  setNumber(matrix, 6, 2 * (x * z - w * y));
  setNumber(matrix, 7, 2 * (y * z + w * x));
  setNumber(matrix, 8, 1 - 2 * (x * x + y * y));
}

/** Sets where the body acts on the grid: where its present motion takes it in the time `travel` · h. */
export function aimBody(body: Body, travel: f64): void {
  body.aimX = body.x + withinOneCell(travel * body.velocityX);
  body.aimY = body.y + withinOneCell(travel * body.velocityY);
  body.aimZ = body.z + withinOneCell(travel * body.velocityZ);
  if (!body.shape && !body.uprightPoints) return;
  const rate = sqrt(body.spinX * body.spinX + body.spinY * body.spinY + body.spinZ * body.spinZ);
  const sine = rate > 0 ? Math.sin(0.5 * travel * rate) / rate : 0;
  const w = Math.cos(0.5 * travel * rate);
  const x = sine * body.spinX;
  const y = sine * body.spinY;
  const z = sine * body.spinZ;
  setRotation(
    rotationOf(body),
    w * body.turnW - x * body.turnX - y * body.turnY - z * body.turnZ,
    w * body.turnX + x * body.turnW + y * body.turnZ - z * body.turnY,
    w * body.turnY + y * body.turnW + z * body.turnX - x * body.turnZ,
    w * body.turnZ + z * body.turnW + x * body.turnY - y * body.turnX,
  );
}
