// The velocity at cell centres, ½(u[i−1] + u[i]), as interleaved triples.
import { axisAt, dimension, rowLength, rowOffset, rowsPerLevel } from "../block";
import { add, both, pair, times } from "../lanes";

export function centred(component: i32, at: usize): v128 {
  const axis = axisAt(component);
  return times(both(0.5), add(pair(axis.velocity + at), pair(axis.velocity + at - axis.stride)));
}

/** The target needs room for one triple more than there are cells. */
export function centreVelocity(firstLevel: i32, levels: i32, target: usize): void {
  for (let level = firstLevel; level < firstLevel + levels; level++) {
    for (let row = 0; row < rowsPerLevel; row++, target += 3 * rowLength) {
      for (let at = rowOffset(level, row), end = at + rowLength, to = target; at < end; at += 16, to += 48) {
        const u = centred(0, at);
        const v = centred(1, at);
        const w = dimension == 3 ? centred(2, at) : both(0);
        v128.store(to, v128.shuffle<f64>(u, v, 0, 2));
        v128.store(to, v128.shuffle<f64>(w, u, 0, 3), 16);
        v128.store(to, v128.shuffle<f64>(v, w, 1, 3), 32);
      }
    }
  }
}
