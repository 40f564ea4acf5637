// Which pairs of the present Section more than one image reaches. Each has a byte, whose lowest bit is set once it has
// been reached, and its highest once it has been reached again.
import { LONGEST, listChosen, placeOf, RUN_BYTES, Run } from "./runs";
import { COLUMNS, ROWS, Section } from "./section";

const MARKS = memory.data((ROWS * COLUMNS) / 2 + 16, 64);

/** Of all eight bytes. */
const LOWEST_BITS: u64 = <u64>~0 / 255;

export function markRuns(section: Section, first: usize, end: usize): void {
  memory.fill(MARKS, 0, <usize>placeOf(0, section.endRow - section.row) >> 1);
  for (let at = first; at < end; at += RUN_BYTES) {
    const run = changetype<Run>(at);
    const index = <usize>run.place >> 1;
    const reached = LOWEST_BITS >> (64 - 8 * <u64>run.pairs);
    const before = load<u64>(index, MARKS);
    store<u64>(index, before | reached | ((before & reached) << 7), MARKS);
  }
}

/** A bit for each of the 16 pairs from a place on. */
// @inline
export function sharedFrom(place: u32): u32 {
  return i8x16.bitmask(v128.load(<usize>place >> 1, MARKS));
}

/** Lists the places of the shared pairs, and returns where the next goes. */
export function listShared(section: Section, to: usize): usize {
  const columns = section.endColumn - section.column;
  for (let row = 0, rows = section.endRow - section.row; row < rows; row++) {
    for (let place = placeOf(0, row), end = place + columns; place < end; place += 4 * LONGEST) {
      const shared = sharedFrom(place);
      if (shared) to = listChosen(listChosen(to, place, shared & 255), place + 2 * LONGEST, shared >> LONGEST);
    }
  }
  return to;
}
