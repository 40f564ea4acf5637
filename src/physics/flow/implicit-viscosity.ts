import type { Block } from "../../grid/block.js";
import { product, type Triple } from "../../grid/domain.js";
import { Field, fieldBytes } from "../../grid/field.js";
import type { Address } from "../../grid/kernels.js";
import { NEGLIGIBLE } from "../../grid/scan.js";
import type { Face } from "./faces.js";
import { LineSolver } from "./line-solver.js";
import { decayRatio } from "./line-weights.js";
import type { Boundary } from "./settings.js";

/** The levels handled together while they are in cache: one plane, or this many rows in 2D. */
const ROWS_PER_SHEET = 16;

/** The memory that a block of this size takes on at its first implicit stage. */
export function implicitViscosityBytes(size: Triple, dimension: number): number {
  const lines = size.slice(0, dimension).reduce((sum, cells) => sum + product(size) / cells, 0);
  // Per component: a field, and two numbers a line in each of the edges, given values, the scan's three pairs,
  // staging and message.
  return dimension * (fieldBytes(size, dimension) + 112 * lines);
}

/**
 * Crank-Nicolson viscosity by approximate factorisation, in delta form: (1 − βLx)(1 − βLy)(1 − βLz) δ = the stage's
 * explicit change of the velocity, where β = ντ/2h² and L is the second difference along an axis.
 */
export class ImplicitViscosity {
  private readonly solvers: LineSolver[];
  private readonly powers: Address;
  private readonly powerCount: number;

  constructor(
    private readonly block: Block,
    boundaries: readonly Boundary[],
    private readonly faces: readonly Face[],
  ) {
    const { heap, kernels, box, domain } = block;
    for (const axis of block.axes) kernels.setPrevious(axis, Field.withGhosts(heap, box, domain.dimension).address);
    this.powerCount = Math.max(...box.size) + 1;
    this.powers = heap.allocate(8 * this.powerCount);
    this.solvers = block.axes.map((axis) => new LineSolver(block, axis, boundaries, faces, this.powers));
  }

  /** Call before the prediction, which saves the velocity. */
  begin(): void {
    for (const solver of this.solvers) solver.begin();
  }

  /** Puts δ in the place of the explicit change. The boundaries' normal velocities must be set before, and again after. */
  async solve(beta: number): Promise<void> {
    const { solvers } = this;
    const { axes, box, layout } = this.block;
    const ratio = decayRatio(beta);
    this.tabulatePowers(ratio);
    for (const face of this.faces) face.fillGhosts();
    for (const solver of solvers) solver.prepare(ratio);

    // One pass over memory goes as far as the next axis whose lines leave the block or the level.
    let first = 0;
    for (const axis of axes) {
      if (axis < layout.slabAxis && !solvers[axis].isSplit) continue;
      for (const component of axes) this.sweepUp(component, first, axis);
      await solvers[axis].join();
      first = axis + 1;
    }
    for (const component of axes) solvers[layout.slabAxis].substitute(component, 0, box.size[layout.slabAxis]);
  }

  /** Sheet by sheet: ends the solve before `firstAxis`, does those from there on, and starts that along `lastAxis`. */
  private sweepUp(component: number, firstAxis: number, lastAxis: number): void {
    const { solvers } = this;
    const { box, layout } = this.block;
    const levelCount = box.size[layout.slabAxis];
    const sheetLevels = layout.slabAxis === 2 ? 1 : ROWS_PER_SHEET;
    for (let first = 0; first < levelCount; first += sheetLevels) {
      const levels = Math.min(sheetLevels, levelCount - first);
      if (firstAxis > 0) solvers[firstAxis - 1].substitute(component, first, levels);
      for (let axis = firstAxis; axis < lastAxis; axis++) solvers[axis].solveWithin(component, first, levels);
      solvers[lastAxis].eliminate(component, first, levels);
    }
  }

  private tabulatePowers(ratio: number): void {
    const powers = this.block.heap.view(this.powers, this.powerCount).fill(0);
    for (let index = 0, power = 1; index < powers.length && power >= NEGLIGIBLE; index++, power *= ratio) {
      powers[index] = power;
    }
  }
}
