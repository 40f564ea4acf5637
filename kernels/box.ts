// Arithmetic on boxes of values. A box is its first address, its row stride and its plane stride.
import { add, both, pair, subtract, times, total, within } from "./lanes";

/** target = firstFactor · first + secondFactor · second. The second box is not read if its factor is 0. */
export function combineBoxes(
  columns: i32,
  rows: i32,
  planes: i32,
  target: usize,
  targetRow: usize,
  targetPlane: usize,
  firstFactor: f64,
  first: usize,
  firstRow: usize,
  firstPlane: usize,
  secondFactor: f64,
  second: usize,
  secondRow: usize,
  secondPlane: usize,
): void {
  const paired = (<usize>(columns & ~1)) << 3;
  const hasSecond = secondFactor != 0;
  for (let plane: usize = 0; plane < <usize>planes; plane++) {
    let to = target + plane * targetPlane;
    let from = first + plane * firstPlane;
    let other = second + plane * secondPlane;
    for (let row = 0; row < rows; row++, to += targetRow, from += firstRow, other += secondRow) {
      for (let offset: usize = 0; offset < paired; offset += 16) {
        let value = times(both(firstFactor), pair(from + offset));
        if (hasSecond) value = add(value, times(both(secondFactor), pair(other + offset)));
        v128.store(to + offset, value);
      }
      if (columns & 1) {
        let value = firstFactor * load<f64>(from + paired);
        if (hasSecond) value += secondFactor * load<f64>(other + paired);
        store<f64>(to + paired, value);
      }
    }
  }
}

/** Writes Σ value and Σ |value| to result. */
export function sumBox(
  columns: i32,
  rows: i32,
  planes: i32,
  box: usize,
  rowStride: usize,
  planeStride: usize,
  result: usize,
): void {
  const end = (<usize>columns) << 3;
  let sum = both(0);
  let magnitude = both(0);
  for (let plane: usize = 0; plane < <usize>planes; plane++) {
    for (let row: usize = 0; row < <usize>rows; row++) {
      const start = box + plane * planeStride + row * rowStride;
      // Summing row by row keeps the round-off of a large box small.
      let rowSum = both(0);
      for (let offset: usize = 0; offset < end; offset += 16) {
        const value = within(pair(start + offset), offset, end);
        rowSum = add(rowSum, value);
        magnitude = add(magnitude, f64x2.abs(value));
      }
      sum = add(sum, rowSum);
    }
  }
  store<f64>(result, total(sum));
  store<f64>(result, total(magnitude), 8);
}

/** value −= fraction · |value|, over an array padded to whole pairs. */
export function shrinkByMagnitude(values: usize, count: i32, fraction: f64): void {
  for (let address = values, end = values + ((<usize>count) << 3); address < end; address += 16) {
    const value = pair(address);
    v128.store(address, subtract(value, times(both(fraction), f64x2.abs(value))));
  }
}
