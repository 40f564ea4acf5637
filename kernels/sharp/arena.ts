// All records of a stage are taken in turn from one arena. Nothing in it outlasts the stage.

let top: usize = 0;
let limit: usize = 0;
let isFull = false;

export function resetArena(address: usize, bytes: usize): void {
  top = address;
  limit = address + bytes;
  isFull = false;
}

/** Whether all that was asked for has fitted. If not, the stage's records must be made again in a larger arena. */
export function arenaSufficed(): bool {
  return !isFull;
}

/** Where the next record would go, or 0 if this many bytes do not fit. */
// @inline
export function roomFor(bytes: u64): usize {
  if (bytes > <u64>(limit - top)) isFull = true;
  return isFull ? 0 : top;
}

/** Returns 0 if they do not fit. */
export function take(bytes: u64): usize {
  const address = roomFor(bytes);
  if (address) top += <usize>bytes;
  return address;
}

/** The same, from the start of a cache line. */
export function takeLines(bytes: u64): usize {
  take((0 - top) & 63);
  return take(bytes);
}
