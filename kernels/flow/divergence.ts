// h ∇·u = (u[i] − u[i−1]) + (v[j] − v[j−1]) + (w[k] − w[k−1]), written to the potential field.
import { axisAt, dimension, levelStride, potential, rowLength, rowOffset, rowStride, rowsPerLevel } from "../block";
import { add, pair, subtract } from "../lanes";

// @inline
export function divergenceAt(u: usize, v: usize, w: usize, row: usize, plane: usize, spatial: bool): v128 {
  const planar = add(subtract(pair(u), pair(u - 8)), subtract(pair(v), pair(v - row)));
  return spatial ? add(planar, subtract(pair(w), pair(w - plane))) : planar;
}

export function divergence(firstLevel: i32, levels: i32): void {
  const u = axisAt(0).velocity;
  const v = axisAt(1).velocity;
  const w = axisAt(2).velocity;
  const target = potential;
  const row = rowStride;
  const plane = levelStride;
  const spatial = dimension == 3;
  for (let level = firstLevel; level < firstLevel + levels; level++) {
    for (let index = 0; index < rowsPerLevel; index++) {
      for (let at = rowOffset(level, index), end = at + rowLength; at < end; at += 16) {
        v128.store(target + at, divergenceAt(u + at, v + at, w + at, row, plane, spatial));
      }
    }
  }
}
