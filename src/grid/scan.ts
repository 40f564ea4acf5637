// Joins recurrences that run up and down a line of blocks. Across a block of n cells, each obeys
//
//   what leaves = rⁿ · what enters + the block's own part
//
// From those own parts, and the conditions at the line's ends, a scan over a fixed tree finds what enters each block.
// The tree fixes the order of every sum, so the bits do not depend on timing.

import { cached } from "../cached.js";
import type { Block } from "./block.js";
import { acquireBuffer, releaseBuffer } from "./buffers.js";
import type { Address } from "./kernels.js";
import { type Chain, type Plane, type Span, scanRounds, type Transfer } from "./scan-tree.js";

/** Powers of r below this are far below round-off. */
export const NEGLIGIBLE = 1e-20;

/** How the values of a plane decay. Those that survive a reach travel packed. */
export interface Decay {
  /** Planes come in pairs of this many bytes, and the second starts this far after the first. */
  pairBytes: number;
  secondOffset: number;
  survivors(reach: number): number;
  pack(reach: number, plane: Address, packed: Address): void;
  /** plane += r^(the span's cells) · packed */
  add(reach: number, over: Span, packed: Address, plane: Address): void;
}

/** One plane in a message. It travels once, however many transfers use it. */
interface Parcel {
  source: Plane;
  reach: number;
  uses: Transfer[];
}

/** The parcels by the other block. What a block passes to itself is among those that it takes. */
interface Round {
  given: Map<number, Parcel[]>;
  taken: Map<number, Parcel[]>;
}

export class Scan {
  /** A pair of planes for the caller to fill: the block's own rising and falling parts. The scan uses them up. */
  readonly leaving: Address;
  /** The pair that it finds: what enters from below, and from above. */
  readonly entering: Address;
  /** The pair for the whole line, on the few blocks that apply its ends. */
  private readonly whole?: Address;
  private readonly inward: Round[];
  private readonly outward: Round[];

  constructor(
    private readonly block: Block,
    private readonly phase: string,
    chain: Chain,
    private readonly decay: Decay,
  ) {
    const { inward, outward } = scanRounds(chain);
    this.inward = inward.map((transfers) => roundOf(transfers, block.index));
    this.outward = outward.map((transfers) => roundOf(transfers, block.index));
    this.leaving = block.heap.allocate(decay.pairBytes);
    this.entering = block.heap.allocate(decay.pairBytes);
    if (outward[0].length > 0) this.whole = block.heap.allocate(decay.pairBytes);
  }

  /** `applyEnds` turns a pair of planes from what leaves the whole line into what enters it. */
  async solve(applyEnds: (planes: Address) => void): Promise<void> {
    const { block, decay, whole } = this;
    for (const sums of [this.entering, whole]) if (sums) block.heap.view(sums, decay.pairBytes / 8).fill(0);
    for (const round of this.inward) await this.exchange(round);
    if (whole) applyEnds(whole);
    for (const round of this.outward) await this.exchange(round);
  }

  private async exchange({ given, taken }: Round): Promise<void> {
    const { block, decay, phase } = this;
    const { heap } = block;
    for (const [other, parcels] of given) {
      const count = this.countOf(parcels);
      if (count === 0) continue;
      const [packed, values] = [this.pack(parcels), acquireBuffer(count)];
      values.set(heap.view(packed, count));
      block.send(other, phase, values);
    }
    for (const [other, parcels] of taken) {
      if (this.countOf(parcels) === 0) continue;
      let packed = other === block.index ? this.pack(parcels) : this.stage(await block.receive(other, phase));
      for (const { reach, uses } of parcels) {
        for (const { over, target } of uses) decay.add(reach, over, packed, this.addressOf(target));
        packed += 8 * decay.survivors(reach);
      }
    }
  }

  private countOf(parcels: Parcel[]): number {
    return parcels.reduce((sum, { reach }) => sum + this.decay.survivors(reach), 0);
  }

  private pack(parcels: Parcel[]): Address {
    const start = this.block.heap.scratch(8 * this.countOf(parcels));
    let packed = start;
    for (const { source, reach } of parcels) {
      this.decay.pack(reach, this.addressOf(source), packed);
      packed += 8 * this.decay.survivors(reach);
    }
    return start;
  }

  /** Brings a message into the heap. */
  private stage(values: Float64Array): Address {
    const { heap } = this.block;
    const packed = heap.scratch(values.byteLength);
    heap.numbers.set(values, packed / 8);
    releaseBuffer(values);
    return packed;
  }

  private addressOf(plane: Plane): Address {
    const { secondOffset } = this.decay;
    if (plane === "rising" || plane === "falling") return this.leaving + (plane === "falling" ? secondOffset : 0);
    if (plane === "below" || plane === "above") return this.entering + (plane === "above" ? secondOffset : 0);
    return (this.whole as Address) + (plane === "wholeFalling" ? secondOffset : 0);
  }
}

function roundOf(transfers: Transfer[], block: number): Round {
  const round: Round = { given: new Map(), taken: new Map() };
  for (const use of transfers) {
    const { from, to, source, reach } = use;
    const parcels = to === block ? cached(round.taken, from, () => []) : cached(round.given, to, () => []);
    const parcel = parcels.find((other) => other.source === source);
    if (parcel) {
      parcel.reach = Math.min(parcel.reach, reach);
      parcel.uses.push(use);
    } else parcels.push({ source, reach, uses: [use] });
  }
  return round;
}
