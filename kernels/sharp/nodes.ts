// A Slice is worked on in several short loops. In one long loop each pair would wait for its own square root, table
// and division, before the processor could look ahead to the next.
import { Closure } from "./closure";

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

/** An odd number of cache lines, so that they spread over all sets of the cache. */
export const NODE_BYTES: usize = 192;
