// An image's pairs in a Section are first found as Runs along the rows. A Run is marked, and later listed, in one go.
import { PLACE_BYTES } from "./section";

@unmanaged
export class Run {
  /** Of its first pair. */
  place: u16;
  pairs: u16;
}

export const RUN_BYTES: usize = offsetof<Run>();

/** The most pairs of a Run: as many places as a vector holds. */
export const LONGEST = 8;

// For each choice among the pairs of a Run, as bits: how far the places of the chosen lie from its first.
const CHOICES = memory.data(16 << LONGEST, 16);

/** Call once. */
export function tabulateRuns(): void {
  for (let choice = 0; choice < 1 << LONGEST; choice++) {
    for (let index = 0, to = CHOICES + 16 * <usize>choice; index < LONGEST; index++) {
      if (!(choice & (1 << index))) continue;
      store<u16>(to, 2 * index);
      to += PLACE_BYTES;
    }
  }
}

/** From the column and row within a tile. */
// @inline
export function placeOf(column: i32, row: i32): u32 {
  return (row << 8) | column;
}

// @inline
export function setRun(at: usize, place: u32, pairs: i32): void {
  store<u32>(at, place | (pairs << 16));
}

/** Lists the chosen pairs from a place on, and returns where the next goes. It spoils up to 16 bytes from there. */
// @inline
export function listChosen(to: usize, place: u32, choice: u32): usize {
  v128.store(to, i16x8.add(i16x8.splat(<i16>place), v128.load((<usize>choice) << 4, CHOICES)));
  return to + <usize>popcnt(choice) * PLACE_BYTES;
}
