// Pairs are worked on a batch at a time, in several short loops. In one long loop each would wait for its own square
// root, table and division, before the processor could look ahead to the next. A batch holds whole Slices, so that the
// loops that need nothing of the body run on from one body to the next.
import { Closure } from "./closure";
import { MOST_PAIRS, PLACE_BYTES, SLICE_BYTES, Slice } from "./section";

/** What the loops pass on, for two nodes. */
@unmanaged
export class Nodes extends Closure {
  /** From the surface, and the arms from the image. */
  distance: v128;
  x: v128;
  y: v128;
  /** B, and the part of τ G that is not the pressure's. */
  rigid: v128;
  push: v128;
  /** Only for solid.ts: 1 − α, how much this wall counts among others, and the slip at the start of a run. */
  solid: v128;
  counts: v128;
  slip: v128;
}

/** An odd number of cache lines, so that a batch spreads over all sets of the cache. */
export const NODE_BYTES: usize = 192;

/** δ and w at two nodes, as they count for the body. */
@unmanaged
export class Change {
  change: v128;
  weight: v128;
}

export const CHANGE_BYTES: usize = offsetof<Change>();

/** Those of the present batch. */
export const CHANGES = memory.data(<i32>(MOST_PAIRS * CHANGE_BYTES), 64);

@unmanaged
export class Batch {
  slices: usize;
  endOfSlices: usize;
  places: usize;
  endOfPlaces: usize;
}

const BATCH = memory.data(offsetof<Batch>(), 16);

/** As many Slices as fit, from one address up to another. It lasts until the next call. */
export function batchFrom(first: usize, end: usize): Batch {
  const batch = changetype<Batch>(BATCH);
  const places = changetype<Slice>(first).places;
  let next = first + SLICE_BYTES;
  while (next < end && changetype<Slice>(next).endOfPlaces - places <= MOST_PAIRS * PLACE_BYTES) next += SLICE_BYTES;
  batch.slices = first;
  batch.endOfSlices = next;
  batch.places = places;
  batch.endOfPlaces = changetype<Slice>(next - SLICE_BYTES).endOfPlaces;
  return batch;
}

/** Of the Nodes that go with the places from one address to another. */
// @inline
export function nodeBytesOf(first: usize, end: usize): usize {
  return (end - first) * (NODE_BYTES / PLACE_BYTES);
}

// @inline
export function nodesOf(batch: Batch): usize {
  return changetype<Slice>(batch.slices).nodes;
}

// @inline
export function changesOf(batch: Batch, slice: Slice): usize {
  return CHANGES + (slice.places - batch.places) * (CHANGE_BYTES / PLACE_BYTES);
}
