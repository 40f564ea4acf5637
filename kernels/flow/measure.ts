// Sums and extremes over the block's own cells.
import {
  axisAt,
  dimension,
  levelCount,
  levelStride,
  pressure,
  rowLength,
  rowOffset,
  rowStride,
  rowsPerLevel,
} from "../block";
import { add, addTo, both, largest, pair, setNumber, times, total, within } from "../lanes";
import { divergenceAt } from "./divergence";

/** The largest |u| + |v| + |w| in these levels, or NaN if any value is not finite. */
export function measureSpeed(firstLevel: i32, levels: i32): f64 {
  const u = axisAt(0).velocity;
  const v = axisAt(1).velocity;
  const w = axisAt(2).velocity;
  const spatial = dimension == 3;
  let fastest = both(0);
  // The fast maximum drops NaN; a sum keeps it.
  let sum = both(0);
  for (let level = firstLevel; level < firstLevel + levels; level++) {
    for (let row = 0; row < rowsPerLevel; row++) {
      for (let at = rowOffset(level, row), end = at + rowLength; at < end; at += 16) {
        let speed = add(f64x2.abs(pair(u + at)), f64x2.abs(pair(v + at)));
        if (spatial) speed = add(speed, f64x2.abs(pair(w + at)));
        speed = within(speed, at, end);
        fastest = f64x2.pmax(fastest, speed);
        sum = add(sum, speed);
      }
    }
  }
  return Number.isFinite(total(sum)) ? largest(fastest) : NaN;
}

/**
 * Writes max |h ∇·u|, Σ ½|u|², Σ p, Σ u, Σ v and Σ w to result. A cell takes the mean of its two faces,
 * so that a face on the edge of the box counts half.
 */
export function measureFlow(result: usize): void {
  const u = axisAt(0).velocity;
  const v = axisAt(1).velocity;
  const w = axisAt(2).velocity;
  const spatial = dimension == 3;
  let divergence = both(0);
  let energy = both(0);
  let pressureSum = both(0);
  memory.fill(result, 0, 48);
  for (let level = 0; level < levelCount; level++) {
    for (let row = 0; row < rowsPerLevel; row++) {
      const start = rowOffset(level, row);
      const end = start + rowLength;
      for (let at = start; at < end; at += 16) {
        const here = within(divergenceAt(u + at, v + at, w + at, rowStride, levelStride, spatial), at, end);
        divergence = f64x2.pmax(divergence, f64x2.abs(here));
        pressureSum = add(pressureSum, within(pair(pressure + at), at, end));
      }
      for (let component = 0; component < dimension; component++) {
        const high = axisAt(component).velocity;
        const low = high - axisAt(component).stride;
        let sum = both(0);
        let squares = both(0);
        for (let at = start; at < end; at += 16) {
          const highFace = within(pair(high + at), at, end);
          const lowFace = within(pair(low + at), at, end);
          sum = add(sum, add(highFace, lowFace));
          squares = add(squares, add(times(highFace, highFace), times(lowFace, lowFace)));
        }
        energy = add(energy, squares);
        addTo(result, 3 + component, 0.5 * total(sum));
      }
    }
  }
  setNumber(result, 0, largest(divergence));
  setNumber(result, 1, 0.25 * total(energy));
  setNumber(result, 2, total(pressureSum));
}
