// The sweeps of lines.ts along x. Each lane follows a row, and four rows at once hide the recurrence's latency.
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

/** A group with fewer than four rows repeats its last. */
function memberOf(index: i32, rows: i32): usize {
  return <usize>min(index, rows - 1);
}

// @inline
function loadEdges(edge: usize, index: i32, rows: i32): v128 {
  return loadApart(edge + 8 * memberOf(index, rows), edge + 8 * memberOf(index + 1, rows));
}

// @inline
function storeEdges(edge: usize, index: i32, rows: i32, value: v128): void {
  storeApart(edge + 8 * memberOf(index, rows), edge + 8 * memberOf(index + 1, rows), value);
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
    const toSecond = memberOf(1, rows - row) * rowStride;
    const toThird = memberOf(2, rows - row) * rowStride;
    const toFourth = memberOf(3, rows - row) * rowStride;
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
    storeEdges(edge, 0, rows - row, near);
    storeEdges(edge, 2, rows - row, far);
    storeEdges(edge + lines.bytes, 0, rows - row, nearSum);
    storeEdges(edge + lines.bytes, 2, rows - row, farSum);
  }
}

export function substituteAlongRows(lines: Lines, start: usize, rows: i32, edge: usize): void {
  const velocity = axisAt(lines.component).velocity;
  const ratio = bothAt(lines.powers + 8);
  const length = <usize>lines.length * 8;
  for (let row = 0; row < rows; row += 4, start += 4 * rowStride, edge += 32) {
    const toSecond = memberOf(1, rows - row) * rowStride;
    const toThird = memberOf(2, rows - row) * rowStride;
    const toFourth = memberOf(3, rows - row) * rowStride;
    const nearBelow = loadEdges(edge, 0, rows - row);
    const farBelow = loadEdges(edge, 2, rows - row);
    let near = loadEdges(edge + lines.bytes, 0, rows - row);
    let far = loadEdges(edge + lines.bytes, 2, rows - row);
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
