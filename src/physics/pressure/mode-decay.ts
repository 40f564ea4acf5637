import { cached } from "../../cached.js";
import type { Heap } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import { type Decay, NEGLIGIBLE } from "../../grid/scan.js";
import type { Span } from "../../grid/scan-tree.js";
import { power } from "../../math/elementary.js";

/** A list of kernels/pressure/survivors.ts, and its modes' powers of r by their exponent. */
interface Survivors {
  list: Address;
  pairs: number;
  powers: Map<number, Address>;
}

/** Each mode decays by its own r from level to level, so only the longest waves travel far. */
export class ModeDecay implements Decay {
  readonly pairBytes: number;
  readonly secondOffset: number;
  private readonly byReach = new Map<number, Survivors>();

  constructor(
    private readonly heap: Heap,
    private readonly ratios: Address,
    private readonly modes: number,
  ) {
    this.pairBytes = 16 * modes;
    this.secondOffset = 8 * modes;
  }

  survivors(reach: number): number {
    return 2 * this.survivorsOf(reach).pairs;
  }

  pack(reach: number, plane: Address, packed: Address): void {
    const { list, pairs } = this.survivorsOf(reach);
    this.heap.kernels.packSurvivors(list, pairs, plane, packed);
  }

  add(reach: number, { start, end }: Span, packed: Address, plane: Address): void {
    const { heap } = this;
    const { list, pairs, powers } = this.survivorsOf(reach);
    const weights = cached(powers, end - start, () => {
      const table = heap.allocate(16 * pairs);
      this.pack(reach, this.ratios, table);
      heap.kernels.raiseRatios(table, 2 * pairs, end - start);
      return table;
    });
    heap.kernels.addSurvivors(list, pairs, weights, packed, plane);
  }

  private survivorsOf(reach: number): Survivors {
    return cached(this.byReach, reach, () => {
      const { heap, ratios, modes } = this;
      const least = reach > 0 ? power(NEGLIGIBLE, 1 / reach) : 0;
      const list = heap.allocate(4 * heap.kernels.listSurvivors(ratios, modes, least, 0));
      return { list, pairs: heap.kernels.listSurvivors(ratios, modes, least, list), powers: new Map() };
    });
  }
}
