// Fluid that enters through an outflow comes from rest: the pressure on the face is −½ u² instead of 0.
// Without that loss, backflow feeds energy into the box and can grow without bound.
import { add, both, pair, times } from "../lanes";

/** u ← u + outward · factor · min(outward · u, 0)², over a face of the given shape. */
export function resistBackflow(
  columns: i32,
  rows: i32,
  planes: i32,
  face: usize,
  rowStride: usize,
  planeStride: usize,
  outward: f64,
  factor: f64,
): void {
  for (let plane: usize = 0; plane < <usize>planes; plane++) {
    for (let row: usize = 0; row < <usize>rows; row++) {
      const start = face + plane * planeStride + row * rowStride;
      for (let at = start, end = start + ((<usize>columns) << 3); at < end; at += 16) {
        const velocity = pair(at);
        const entering = f64x2.pmin(times(both(outward), velocity), both(0));
        const resisted = add(velocity, times(both(outward * factor), times(entering, entering)));
        if (at + 8 < end) v128.store(at, resisted);
        else v128.store64_lane(at, resisted, 0);
      }
    }
  }
}
