import type { Block } from "../../grid/block.js";
import type { Address } from "../../grid/kernels.js";
import { Scan } from "../../grid/scan.js";
import type { Chain } from "../../grid/scan-tree.js";
import { ModeDecay } from "./mode-decay.js";
import type { Ends } from "./transform-plan.js";

/** Joins the slabs' sweeps to each other and to the ends of the box (kernels/pressure/interfaces.ts). */
export class InterfaceSystem {
  /** Absent if this slab is the whole box. The tables are those of this slab, and of all levels above it. */
  private readonly joint?: { scan: Scan; own: Address; beyond: Address };
  private wholeTables?: Address;

  /** `edges` holds the slab's two planes of `modes` values, one after the other. */
  constructor(
    private readonly block: Block,
    private readonly ratios: Address,
    private readonly edges: Address,
    private readonly modes: number,
    private readonly ends: Ends,
  ) {
    const { layout, index, heap } = block;
    const { slabAxis } = layout;
    const chain: Chain = {
      length: layout.domain.cells[slabAxis],
      isPeriodic: ends[0] === 0,
      count: layout.blockCount,
      place: index,
      partAt(place) {
        const { start, size } = layout.slabOf(place);
        return { block: place, start: start[slabAxis], end: start[slabAxis] + size[slabAxis] };
      },
    };
    const { start, end } = chain.partAt(index);
    if (end - start === chain.length) return;
    const scan = new Scan(block, "interfaces", chain, new ModeDecay(heap, ratios, modes));
    this.joint = { scan, own: this.tabulate(end - start), beyond: this.tabulate(chain.length - end) };
  }

  /** Turns the edges from Y and Z into A and B. */
  async solve(): Promise<void> {
    const { modes, edges } = this;
    const { kernels } = this.block;
    if (!this.joint) return this.applyEnds(edges);
    const { scan, own, beyond } = this.joint;
    kernels.leaveSlab(modes, own, beyond, edges, scan.leaving);
    await scan.solve((planes) => this.applyEnds(planes));
    kernels.enterSlab(modes, own, beyond, edges, scan.entering);
  }

  private applyEnds(planes: Address): void {
    const { kernels, domain, layout } = this.block;
    this.wholeTables ??= this.tabulate(domain.cells[layout.slabAxis]);
    kernels.applyEnds(this.ratios, this.modes, this.wholeTables, planes, ...this.ends);
  }

  private tabulate(levels: number): Address {
    const tables = this.block.heap.allocate(16 * this.modes);
    this.block.kernels.interfaceTables(this.ratios, this.modes, levels, tables);
    return tables;
  }
}
