// The sweeps of lines.ts along x. Each lane follows a row, and four rows at once hide the recurrence's latency.
// A short last group repeats its last row.
import { axisAt, rowStride } from "../block";
import { add, both, bothAt, numberAt, subtract, times } from "../lanes";
import { Lines } from "./lines";

// @inline
function loadApart(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

// @inline
function storeApart(first: usize, second: usize, value: v128): void {
  v128.store64_lane(first, value, 0);
  v128.store64_lane(second, value, 1);
}

/** x is the first axis to be swept, so f is the velocity less its previous value. `edge` is the first row's Y. */
export function eliminateAlongRows(lines: Lines, start: usize, rows: i32, edge: usize): void {
  const velocity = axisAt(lines.component).velocity;
  const toPrevious = axisAt(lines.component).previous - velocity;
  const rest = 1 - numberAt(lines.powers, 1);
  const ratio = bothAt(lines.powers + 8);
  const scale = both(rest * rest);
  const length = <usize>lines.length * 8;
  for (let row = 0; row < rows; row += 4, start += 4 * rowStride, edge += 32) {
    const second = <usize>min(1, rows - row - 1);
    const third = <usize>min(2, rows - row - 1);
    const fourth = <usize>min(3, rows - row - 1);
    const toSecond = second * rowStride;
    const toThird = third * rowStride;
    const toFourth = fourth * rowStride;
    let near = both(0);
    let far = both(0);
    let nearSum = both(0);
    let farSum = both(0);
    for (let at = velocity + start, end = at + length, power = lines.powers; at < end; at += 8, power += 8) {
      const old = at + toPrevious;
      const nearChange = subtract(loadApart(at, at + toSecond), loadApart(old, old + toSecond));
      const farChange = subtract(loadApart(at + toThird, at + toFourth), loadApart(old + toThird, old + toFourth));
      near = add(times(ratio, near), times(scale, nearChange));
      far = add(times(ratio, far), times(scale, farChange));
      storeApart(at, at + toSecond, near);
      storeApart(at + toThird, at + toFourth, far);
      nearSum = add(nearSum, times(bothAt(power), near));
      farSum = add(farSum, times(bothAt(power), far));
    }
    const sums = edge + lines.bytes;
    storeApart(edge, edge + 8 * second, near);
    storeApart(edge + 8 * third, edge + 8 * fourth, far);
    storeApart(sums, sums + 8 * second, nearSum);
    storeApart(sums + 8 * third, sums + 8 * fourth, farSum);
  }
}

export function substituteAlongRows(lines: Lines, start: usize, rows: i32, edge: usize): void {
  const velocity = axisAt(lines.component).velocity;
  const ratio = bothAt(lines.powers + 8);
  const length = <usize>lines.length * 8;
  for (let row = 0; row < rows; row += 4, start += 4 * rowStride, edge += 32) {
    const second = <usize>min(1, rows - row - 1);
    const third = <usize>min(2, rows - row - 1);
    const fourth = <usize>min(3, rows - row - 1);
    const toSecond = second * rowStride;
    const toThird = third * rowStride;
    const toFourth = fourth * rowStride;
    const above = edge + lines.bytes;
    const nearBelow = loadApart(edge, edge + 8 * second);
    const farBelow = loadApart(edge + 8 * third, edge + 8 * fourth);
    let near = loadApart(above, above + 8 * second);
    let far = loadApart(above + 8 * third, above + 8 * fourth);
    for (let first = velocity + start, at = first + length, power = lines.powers + length; at > first; power -= 8) {
      at -= 8;
      const weight = bothAt(power);
      near = add(times(ratio, near), add(loadApart(at, at + toSecond), times(weight, nearBelow)));
      far = add(times(ratio, far), add(loadApart(at + toThird, at + toFourth), times(weight, farBelow)));
      storeApart(at, at + toSecond, near);
      storeApart(at + toThird, at + toFourth, far);
    }
  }
}
