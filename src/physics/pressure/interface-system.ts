import type { Block } from "../../grid/block.js";
import { exchangeWindows, type Pieces } from "../../grid/exchange.js";
import { Window } from "../../grid/field.js";
import type { Address } from "../../grid/kernels.js";
import { splitPoint } from "../../grid/layout.js";
import type { Ends } from "./transform-plan.js";

/**
 * Joins the slabs' sweeps (kernels/pressure/interfaces.ts). Each block solves the reduced system for its share of
 * the modes, so a slab sends two planes and gets two back however many slabs there are.
 */
export class InterfaceSystem {
  private readonly firstMode: number;
  private readonly modeCount: number;
  private readonly tables: Address;
  private readonly planes: Address;
  /** By block: its share of this slab's two planes, and this block's share of its slab's. */
  private readonly given: Pieces = new Map();
  private readonly taken: Pieces = new Map();

  /** `edges` holds the slab's two planes of `modes` values, one after the other. */
  constructor(
    private readonly block: Block,
    private readonly ratios: Address,
    edges: Address,
    modes: number,
    private readonly ends: Ends,
  ) {
    const { heap, layout } = block;
    const first = (owner: number): number => splitPoint(modes, layout.blockCount, owner);
    this.firstMode = first(block.index);
    this.modeCount = first(block.index + 1) - this.firstMode;
    const bytes = 16 * this.modeCount;
    this.tables = heap.allocate(bytes * layout.blockCount);
    this.planes = heap.allocate(bytes * layout.blockCount);
    for (const slab of layout.blocks()) {
      const share = first(slab + 1) - first(slab);
      if (share > 0) this.given.set(slab, new Window(heap, [share, 2, 1], edges + 8 * first(slab), 8 * modes, 0));
      if (bytes > 0) this.taken.set(slab, Window.packed(heap, [this.modeCount, 2, 1], this.planes + slab * bytes));
      const levels = layout.slabOf(slab).size[layout.slabAxis];
      heap.kernels.interfaceTables(ratios + 8 * this.firstMode, this.modeCount, levels, this.tables + slab * bytes);
    }
  }

  async solve(): Promise<void> {
    const { kernels, layout } = this.block;
    await exchangeWindows(this.block, "slab-edges", this.given, this.taken);
    const ratios = this.ratios + 8 * this.firstMode;
    kernels.solveInterfaces(ratios, this.modeCount, layout.blockCount, this.tables, this.planes, ...this.ends);
    await exchangeWindows(this.block, "interfaces", this.taken, this.given);
  }
}
