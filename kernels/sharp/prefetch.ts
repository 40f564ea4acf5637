// Brings a field's cache lines into cache before a Section's loops need them, for the reason given in
// kernels/markers/prefetch.ts.
import { axisAt } from "../block";
import { offsetAt, PLACE_BYTES, Section, valuesOf } from "./section";

// The loads' sum is stored, so that the compiler keeps them.
const SINK = memory.data(8, 8);

/** Lines that are read in order come much faster. So with a pair for this many cells, or more, all are read. */
const CELLS_PER_PAIR = 16;

export function prefetch(section: Section, field: usize): void {
  const rowStride = axisAt(1).stride;
  const corner = field + section.offset;
  const columns = section.endColumn - section.column;
  const rows = section.endRow - section.row;
  let sum = 0;
  if (CELLS_PER_PAIR * <i32>((section.sharedPlaces - section.places) / PLACE_BYTES) < columns * rows) {
    for (let place = section.places, end = section.sharedPlaces; place < end; place += 2 * PLACE_BYTES)
      sum += load<i32>(corner + offsetAt(place, rowStride));
  } else {
    for (let row = corner, end = corner + <usize>rows * rowStride; row < end; row += rowStride) {
      for (let at = row, rowEnd = row + <usize>columns * 8; at < rowEnd; at += 64) sum += load<i32>(at);
    }
  }
  store<i32>(SINK, sum);
}

/** The Section's own places and values, which were last used a whole sweep ago. */
export function prefetchPairs(section: Section): void {
  let sum = 0;
  for (let at = section.places, end = valuesOf(section, section.endOfPlaces); at < end; at += 64) sum += load<i32>(at);
  store<i32>(SINK, sum);
}
