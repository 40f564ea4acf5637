// The sweeps of lines.ts along y or z. A row holds value number `index` of as many lines, whose edges start at `edge`.
import { axisAt, rowLength } from "../block";
import { add, both, bothAt, numberAt, pair, times, within } from "../lanes";
import { Lines } from "./lines";

// @inline
export function eliminateRow(lines: Lines, start: usize, index: i32, edge: usize): void {
  const rest = 1 - numberAt(lines.powers, 1);
  const ratio = bothAt(lines.powers + 8);
  const scale = both(rest * rest);
  const weight = both(numberAt(lines.powers, index));
  const toSum = lines.bytes;
  for (let at = axisAt(lines.component).velocity + start, end = at + rowLength; at < end; at += 16, edge += 16) {
    const value = add(times(ratio, pair(edge)), times(scale, pair(at)));
    v128.store(at, value);
    v128.store(edge, value);
    v128.store(edge + toSum, add(pair(edge + toSum), times(weight, value)));
  }
}

/** After the last axis, x is the velocity's change, and the previous value is added back. */
// @inline
export function substituteRow(lines: Lines, start: usize, index: i32, edge: usize, isLast: bool): void {
  const velocity = axisAt(lines.component).velocity;
  const toPrevious = axisAt(lines.component).previous - velocity;
  const ratio = bothAt(lines.powers + 8);
  const weight = both(numberAt(lines.powers, index + 1));
  const toAbove = lines.bytes;
  for (let at = velocity + start, end = at + rowLength; at < end; at += 16, edge += 16) {
    const value = add(times(ratio, pair(edge + toAbove)), add(pair(at), times(weight, pair(edge))));
    v128.store(edge + toAbove, value);
    // The ghost after a row of odd length gets its old value back, or it could grow from stage to stage.
    v128.store(at, isLast ? add(pair(at + toPrevious), within(value, at, end)) : value);
  }
}
