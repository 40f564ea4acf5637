// The projection: u ← u − (φ[i+1] − φ[i]) + shift, and p ← p + pressureFactor · φ.
// The potential φ is scaled so that its differences are velocities. The uniform shift holds the mean velocity.
import {
  axisAt,
  dimension,
  levelStride,
  potential,
  pressure,
  rowLength,
  rowOffset,
  rowStride,
  rowsPerLevel,
} from "../block";
import { add, both, pair, subtract, times } from "../lanes";

// @inline
function correctPair(velocity: usize, here: v128, next: usize, shift: v128): void {
  v128.store(velocity, add(pair(velocity), add(subtract(here, pair(next)), shift)));
}

export function correct(
  firstLevel: i32,
  levels: i32,
  pressureFactor: f64,
  shiftX: f64,
  shiftY: f64,
  shiftZ: f64,
): void {
  const u = axisAt(0).velocity;
  const v = axisAt(1).velocity;
  const w = axisAt(2).velocity;
  const source = potential;
  const target = pressure;
  const row = rowStride;
  const plane = levelStride;
  const spatial = dimension == 3;
  const factor = both(pressureFactor);
  const shiftsX = both(shiftX);
  const shiftsY = both(shiftY);
  const shiftsZ = both(shiftZ);
  for (let level = firstLevel; level < firstLevel + levels; level++) {
    for (let index = 0; index < rowsPerLevel; index++) {
      for (let at = rowOffset(level, index), end = at + rowLength; at < end; at += 16) {
        const cell = source + at;
        const here = pair(cell);
        correctPair(u + at, here, cell + 8, shiftsX);
        correctPair(v + at, here, cell + row, shiftsY);
        if (spatial) correctPair(w + at, here, cell + plane, shiftsZ);
        v128.store(target + at, add(pair(target + at), times(factor, here)));
      }
    }
  }
}

/** p ← p + factor · the potential field. */
export function addToPressure(firstLevel: i32, levels: i32, factor: f64): void {
  const source = potential;
  const target = pressure;
  const factors = both(factor);
  for (let level = firstLevel; level < firstLevel + levels; level++) {
    for (let index = 0; index < rowsPerLevel; index++) {
      for (let at = rowOffset(level, index), end = at + rowLength; at < end; at += 16) {
        v128.store(target + at, add(pair(target + at), times(factors, pair(source + at))));
      }
    }
  }
}
