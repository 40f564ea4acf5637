// Real transforms of the rows or the columns of a sheet, in place, eight lines at a time.
import { pair } from "../lanes";
import { analyse, separate, synthesise } from "./modes";
import { ELEMENT, otherBuffer, Plan } from "./plan";

// @inline
function copyElement(target: usize, source: usize): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
  v128.store(target, v128.load(source, 48), 48);
}

/** Rows must have room up to the next multiple of eight columns. */
export function transformColumns(plan: Plan, sheet: usize, rowStride: usize, columns: i32, inverse: bool): void {
  const rows = <usize>plan.length;
  const width = (<usize>columns) << 3;
  const slots = plan.slots;
  // Two lines share each complex one, so anything left in the padding would leak round-off into a real line.
  for (let row: usize = 0; row < rows && width & 63; row++) {
    for (let at = width; at & 63; at += 8) store<f64>(sheet + row * rowStride + at, 0);
  }
  for (let first = sheet; first < sheet + width; first += ELEMENT) {
    if (inverse) {
      const batch = synthesise(plan, first, rowStride);
      for (let row: usize = 0; row < rows; row++)
        copyElement(first + row * rowStride, batch + load<u32>(slots + row * 4));
    } else {
      const batch = plan.firstBuffer;
      for (let row: usize = 0; row < rows; row++)
        copyElement(batch + load<u32>(slots + row * 4), first + row * rowStride);
      separate(plan, analyse(plan), first, rowStride);
    }
  }
}

// Moves a 2 × 2 tile from two addresses to two others, transposed.
// @inline
function transposeTile(firstTarget: usize, secondTarget: usize, firstSource: usize, secondSource: usize): void {
  const first = pair(firstSource);
  const second = pair(secondSource);
  v128.store(firstTarget, v128.shuffle<f64>(first, second, 0, 2));
  v128.store(secondTarget, v128.shuffle<f64>(first, second, 1, 3));
}

// Moves up to eight rows into a batch or out of it. With `slots` 0 the points keep their order.
// @inline
function moveRows(
  plan: Plan,
  batch: usize,
  slots: usize,
  first: usize,
  rowStride: usize,
  rows: i32,
  inward: bool,
): void {
  const missing = inward ? plan.zeroRow : plan.spareRow;
  const length = <usize>plan.length;
  for (let row = 0; row < 8; row += 4) {
    const row0 = row < rows ? first + <usize>row * rowStride : missing;
    const row1 = row + 1 < rows ? row0 + rowStride : missing;
    const row2 = row + 2 < rows ? row1 + rowStride : missing;
    const row3 = row + 3 < rows ? row2 + rowStride : missing;
    const lanes = batch + ((<usize>row) << 3);
    for (let point: usize = 0; point < length; point += 2) {
      const even = lanes + (slots ? <usize>load<u32>(slots + point * 4) : point * ELEMENT);
      const odd = slots ? lanes + <usize>load<u32>(slots + point * 4, 4) : even + ELEMENT;
      const at = point << 3;
      if (inward) {
        transposeTile(even, odd, row0 + at, row1 + at);
        transposeTile(even + 16, odd + 16, row2 + at, row3 + at);
      } else {
        transposeTile(row0 + at, row1 + at, even, odd);
        transposeTile(row2 + at, row3 + at, even + 16, odd + 16);
      }
    }
  }
}

/** A row of odd length has the value after its end overwritten. */
export function transformRows(plan: Plan, sheet: usize, rowStride: usize, rows: i32, inverse: bool): void {
  for (let row = 0; row < rows; row += 8) {
    const first = sheet + <usize>row * rowStride;
    if (inverse) {
      moveRows(plan, plan.secondBuffer, 0, first, rowStride, rows - row, true);
      moveRows(plan, synthesise(plan, plan.secondBuffer, ELEMENT), plan.slots, first, rowStride, rows - row, false);
    } else {
      moveRows(plan, plan.firstBuffer, plan.slots, first, rowStride, rows - row, true);
      const spectrum = analyse(plan);
      const modes = otherBuffer(plan, spectrum);
      separate(plan, spectrum, modes, ELEMENT);
      moveRows(plan, modes, 0, first, rowStride, rows - row, false);
    }
  }
}
