// What contact needs from other shards. A pair across two shards is computed on both, from the same numbers.

import type { FluidResponse } from "./fluid-response.js";
import type { Pairs } from "./pairs.js";
import type { SubStepSystem } from "./sub-step-system.js";

/** Work that stops at each promise until its caller has awaited it. Among all bodies of a run it never stops. */
export type Waits<Result = void> = Generator<Promise<void>, Result, void>;

export interface Sharing {
  /** Replaces each value by the largest that any shard has. */
  takeLargest(values: number[]): Promise<void>;
  /** Gives the ghosts in these pairs their mobilities, accelerations and counts of films. */
  shareResponses(pairs: Pairs, fluid: FluidResponse, counts: Int32Array): Promise<void>;
  /** Nothing if no pair of the system crosses shards. `offsetOf` has the offset of each body's ContactBody. */
  link(system: SubStepSystem, offsetOf: Int32Array): SubStepSharing | undefined;
}

export interface SubStepSharing {
  /** Whether another shard finds the velocity of the ContactBody at this offset. */
  isGhost(body: number): boolean;
  /** After the kick: has the stiff films that cross shards solved, and gives the ghosts their true velocities. */
  settle(dt: number): Promise<void>;
}
