import type { Block } from "../../grid/block.js";
import { withRange } from "../../grid/box.js";
import { type Field, Window } from "../../grid/field.js";
import { roundUp } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import { InterfaceSystem } from "./interface-system.js";
import { type Ends, planTransform, type TransformPlan } from "./transform-plan.js";

/** Work on a run of levels, counted from the field's first. */
export type LevelWork = (firstLevel: number, levels: number) => void;

/** The levels handled together while they are in cache: one plane, or this many rows in 2D. */
const ROWS_PER_SHEET = 32;

/** Near the bottom of a slab, this many sheets go out of turn, so that there is work to do while a message travels. */
const LEAD_SHEETS = 8;

type Sheet = [firstLevel: number, levels: number];

/**
 * Solves the Poisson equation h²∇²φ = f in place on one slab of whole levels: transforms within each level, and a
 * tridiagonal solve across levels that is partitioned among the slabs.
 */
export class SlabSolver {
  private readonly levels: number;
  private readonly levelStride: number;
  /** In the order of each sweep. */
  private readonly upwards: Sheet[] = [];
  private readonly downwards: Sheet[] = [];
  private readonly leadSheets: number;
  private readonly rowPlan: TransformPlan;
  private readonly columnPlan?: TransformPlan;
  /** The Sweep of kernels/pressure/sweeps.ts. */
  private readonly sweep: Address;
  private readonly interfaces: InterfaceSystem;
  /** The modes of the level above the slab, and where they go. Absent if nothing needs that level. */
  private readonly above?: [source: Window, target: Window];
  /** For each transformed axis, the first level's high ghosts and the values that they mirror or repeat. */
  private readonly ghosts: { target: Window; source: Window; sign: number }[];

  constructor(
    private readonly block: Block,
    private readonly field: Field,
    ends: Ends[],
  ) {
    const { heap, kernels } = block;
    const { slabAxis } = block.layout;
    const { box } = field;
    this.levels = box.size[slabAxis];
    this.levelStride = field.strides[slabAxis];
    const sheetLevels = slabAxis === 2 ? 1 : ROWS_PER_SHEET;
    for (let done = 0; done < this.levels; done += sheetLevels) {
      const levels = Math.min(sheetLevels, this.levels - done);
      this.upwards.push([done, levels]);
      this.downwards.push([this.levels - done - levels, levels]);
    }
    this.leadSheets = block.layout.blockCount > 1 ? Math.min(LEAD_SHEETS, this.upwards.length - 1) : 0;
    this.rowPlan = planTransform(heap, box.size[0], ends[0]);
    this.columnPlan = slabAxis === 2 ? planTransform(heap, box.size[1], ends[1]) : undefined;

    const width = roundUp(box.size[0], 2);
    const columnEigenvalues = this.columnPlan?.eigenvalues ?? [0];
    const rows = columnEigenvalues.length;
    const modes = width * rows;
    const [ratios, depths, powers, weights] = [0, 1, 2, 3].map(() => heap.allocate(8 * modes));
    const edges = heap.allocate(16 * modes);
    // A row of odd length is padded with one harmless mode.
    const rowEigenvalues = heap.storeNumbers([...this.rowPlan.eigenvalues, 1]);
    kernels.decayRatios(ratios, rowEigenvalues, width, heap.storeNumbers(columnEigenvalues), rows);
    kernels.sweepTables(ratios, modes, this.levels, depths, powers);
    const falling = edges + 8 * modes;
    this.sweep = heap.storeIntegers([
      8 * width,
      rows,
      field.strides[1],
      ratios,
      depths,
      powers,
      edges,
      falling,
      weights,
    ]);
    this.interfaces = new InterfaceSystem(block, ratios, edges, modes, ends[slabAxis]);

    // Within a layer of blocks, the next slab supplies that level itself.
    const end = box.start[slabAxis] + this.levels;
    if (end === block.box.start[slabAxis] + block.box.size[slabAxis]) {
      const top = field.window(withRange(box, slabAxis, end, 1));
      this.above = [new Window(heap, top.size, falling, 8 * width, 0), top];
    }
    this.ghosts = ends.slice(0, slabAxis).map(([, sign], axis) => ({
      target: field.window(withRange(box, axis, box.size[axis], 1)),
      source: field.window(withRange(box, axis, sign === 0 ? 0 : box.size[axis] - 1, 1)),
      sign: sign || 1,
    }));
  }

  /** As in PoissonSolver. */
  async solve(fill: LevelWork, use: LevelWork, awaitGhosts?: () => Promise<void>): Promise<void> {
    await this.sweepUp(fill, awaitGhosts);
    await this.interfaces.solve();
    this.sweepDown(use);
  }

  /** Only the lowest sheet needs ghosts from another slab, so the next few are transformed before it. */
  private async sweepUp(fill: LevelWork, awaitGhosts?: () => Promise<void>): Promise<void> {
    const { kernels, stopwatch } = this.block;
    const { sweep, upwards, leadSheets } = this;
    const scale = 1 / (this.rowPlan.growth * (this.columnPlan?.growth ?? 1));
    const toModes: LevelWork = (first, levels) => {
      fill(first, levels);
      this.transform(first, levels, false);
    };
    for (const sheet of upwards.slice(1, 1 + leadSheets)) toModes(...sheet);
    await awaitGhosts?.();
    stopwatch.enter("tridiagonal");
    kernels.startSweep(sweep, true);
    for (const [index, [first, levels]] of upwards.entries()) {
      if (index === 0 || index > leadSheets) toModes(first, levels);
      stopwatch.enter("tridiagonal");
      for (let level = first; level < first + levels; level++) kernels.eliminate(sweep, this.addressOf(level), scale);
    }
  }

  /** The neighbours wait for the highest and the lowest sheet. So the last few are held back until the lowest is used. */
  private sweepDown(use: LevelWork): void {
    const { kernels, stopwatch } = this.block;
    const { sweep, downwards } = this;
    const fromModes: LevelWork = (first, levels) => {
      this.transform(first, levels, true);
      this.fillGhosts(first, levels);
    };
    // The interface solve gives the level above for the price of one more transform, in place of a message.
    this.above?.[1].assign(this.above[0]);
    kernels.startSweep(sweep, false);
    if (this.above) this.transform(this.levels, 1, true);
    const firstHeld = downwards.length - this.leadSheets;
    for (const [index, [first, levels]] of downwards.entries()) {
      stopwatch.enter("tridiagonal");
      for (let level = first + levels - 1; level >= first; level--)
        kernels.substitute(sweep, this.addressOf(level), level);
      if (index >= firstHeld) continue;
      fromModes(first, levels);
      use(first, levels);
    }

    const held = downwards.slice(firstHeld);
    const lowestTwo = held.slice(-2);
    for (const sheet of lowestTwo) fromModes(...sheet);
    for (const sheet of [...held.slice(-1), ...held.slice(0, -1)]) {
      if (!lowestTwo.includes(sheet)) fromModes(...sheet);
      use(...sheet);
    }
  }

  private addressOf(level: number): Address {
    return this.field.address + level * this.levelStride;
  }

  private transform(first: number, levels: number, inverse: boolean): void {
    const { kernels, stopwatch } = this.block;
    const { box, strides } = this.field;
    const sheet = this.addressOf(first);
    stopwatch.enter("transforms");
    kernels.transformRows(this.rowPlan.address, sheet, strides[1], this.columnPlan ? box.size[1] : levels, inverse);
    if (this.columnPlan) kernels.transformColumns(this.columnPlan.address, sheet, strides[1], box.size[0], inverse);
  }

  private fillGhosts(first: number, levels: number): void {
    const offset = first * this.levelStride;
    for (const { target, source, sign } of this.ghosts) {
      const rows = this.columnPlan ? target.size[1] : levels;
      // biome-ignore format: a line for each box
      this.block.kernels.combineBoxes(
        target.size[0], rows, 1, target.address + offset, target.rowStride, 0,
        sign, source.address + offset, source.rowStride, 0,
        0, 0, 0, 0,
      );
    }
  }
}
