// Sums over the fluid in each layer of cells across one axis, weighted by 1 − α, with α in the potential field.
import { dimension, levelCount, potential, pressure, rowLength, rowOffset, rowsPerLevel } from "../block";
import { add, addTo, both, pair, subtract, times, total, within } from "../lanes";
import { centred } from "./centres";

/** Adds Σ (1 − α) times 1, u, v, w and p to five arrays of `stride` numbers, which must be one more than the layers. */
export function sumLayers(axis: i32, result: usize, stride: i32): void {
  for (let level = 0; level < levelCount; level++) {
    for (let row = 0; row < rowsPerLevel; row++) {
      const start = rowOffset(level, row);
      for (let quantity = 0; quantity < 5; quantity++) {
        if (quantity == 3 && dimension == 2) continue;
        const sums = result + <usize>(quantity * stride) * 8;
        let sum = both(0);
        for (let at = start, end = start + rowLength; at < end; at += 16) {
          let value = subtract(both(1), pair(potential + at));
          if (quantity > 0) value = times(value, quantity == 4 ? pair(pressure + at) : centred(quantity - 1, at));
          value = within(value, at, end);
          if (axis == 0) v128.store(sums + at - start, add(pair(sums + at - start), value));
          else sum = add(sum, value);
        }
        if (axis != 0) addTo(sums, axis == dimension - 1 ? level : row, total(sum));
      }
    }
  }
}
