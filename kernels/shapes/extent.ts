// How far a body reaches along an axis of the box, as it is aimed.
import { axisAt } from "../block";
import { numberAt } from "../lanes";
import { Body, isCutAlong, rotationOf } from "./body";
import { KernelShape } from "./kernel-shape";

/** Where the middle of a shape's box lies, from its position. */
export function middleAlong(body: Body, index: i32): f64 {
  const shape = changetype<KernelShape>(body.shape);
  const row = rotationOf(body) + 24 * <usize>index;
  return numberAt(row, 0) * shape.middleX + numberAt(row, 1) * shape.middleY + numberAt(row, 2) * shape.middleZ;
}

/** The lowest and the highest point, in the two lanes. A shape counts as larger by `slack`. */
export function extentAlong(body: Body, index: i32, position: f64, slack: f64): v128 {
  let centre = position;
  let half = body.radius;
  let reach = body.reach;
  if (body.shape) {
    const shape = changetype<KernelShape>(body.shape);
    const row = rotationOf(body) + 24 * <usize>index;
    centre += middleAlong(body, index);
    half = abs(numberAt(row, 0)) * shape.halfX + abs(numberAt(row, 1)) * shape.halfY;
    half = half + abs(numberAt(row, 2)) * shape.halfZ + slack;
    reach += slack;
    // An obstacle may be far longer than the box, but along an axis where it repeats it reaches less than a period.
    if (body.cuts && !isCutAlong(body, index)) half = min(half, <f64>axisAt(index).boxCells);
    if (shape.sign < 0) half = reach = Infinity;
  }
  return f64x2(max(centre - half, position - reach), min(centre + half, position + reach));
}
