import type { Block } from "../../grid/block.js";
import { withRange } from "../../grid/box.js";
import type { Triple } from "../../grid/domain.js";
import { pack, unpack, Window } from "../../grid/field.js";
import { roundUp } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import { type Closure, type Face, velocitySignOf } from "./faces.js";
import { edgeWeights, type Line, type Part, powerOf } from "./line-weights.js";
import type { Boundary } from "./settings.js";

/** The lines of one velocity component. */
interface ComponentLines {
  line: Line;
  /** The Lines of kernels/viscosity/lines.ts. */
  record: Address;
  /** Where its edges start among those of all components. */
  offset: number;
  /** Of the block on itself. */
  weights: Address;
}

/**
 * Solves (1 − β h² ∂²) x = f on every grid line along one axis, for each velocity component, with the other blocks that
 * the lines pass through. The caller sweeps up, joins the edges, and sweeps down.
 */
export class LineSolver {
  /** The other blocks on the lines in block order, and the cells that lie between each and this one. */
  private readonly others: { index: number; gap: number }[] = [];
  private readonly components: ComponentLines[];
  private readonly ends: (Closure & { sign: number; given: Window })[] = [];
  private readonly lineCount: number;
  private readonly edges: Window;
  /** Another block's share of the edges, on its way out or in, and the weights that make it. */
  private readonly remoteEdges: Window;
  private readonly remoteWeights: Address;
  private ratio = 0;

  constructor(
    private readonly block: Block,
    private readonly axis: number,
    boundaries: readonly Boundary[],
    faces: readonly Face[],
    powers: Address,
  ) {
    const { heap, domain, layout } = block;
    const cells = domain.cells[axis];
    const own = this.partOf(block.index, cells);
    for (let place = 0; place < layout.counts[axis]; place++) {
      const index = layout.blockAt(layout.coordinatesOf(block.index).with(axis, place) as Triple);
      const { start, end } = this.partOf(index, cells);
      const around = domain.periodic[axis] ? cells - Math.max(end - own.start, own.end - start) : cells;
      const gap = Math.min(Math.max(start - own.end, own.start - end), around);
      if (index !== block.index) this.others.push({ index, gap });
    }

    const { size } = withRange(block.box, axis, 0, 1);
    const width = axis === 0 ? 1 : roundUp(size[0], 2);
    this.lineCount = width * size[1] * size[2];
    const bytes = 8 * this.lineCount;
    const pairOfArrays = (): Window =>
      Window.packed(heap, [2 * this.lineCount * domain.dimension, 1, 1], heap.allocate(2 * bytes * domain.dimension));
    const given = pairOfArrays();
    this.edges = pairOfArrays();
    this.remoteEdges = this.isSplit ? pairOfArrays() : this.edges;
    this.remoteWeights = heap.allocate(64);
    this.components = block.axes.map((component) => {
      const isNormal = component === axis;
      const signAt = (side: number): number => velocitySignOf(boundaries[2 * axis + side], isNormal);
      // The last normal velocity lies on the boundary.
      const line: Line = domain.periodic[axis]
        ? { length: cells }
        : { length: isNormal ? cells - 1 : cells, signs: [signAt(0), signAt(1)] };
      const offset = 2 * bytes * component;
      for (const face of faces.filter((other) => other.axis === axis)) {
        const side = (face.outward + 1) / 2;
        // Where the gradient is zero, so is that of x.
        if (signAt(side) === 1) continue;
        const values = new Window(heap, size, given.address + offset + side * bytes, 8 * width, 8 * width * size[1]);
        this.ends.push({ ...face.closureOf(component), sign: signAt(side), given: values });
      }
      const unknowns = Math.min(own.end, line.length) - own.start;
      const arrays = [this.edges.address + offset, given.address + offset, bytes];
      const record = heap.storeIntegers([axis, component, unknowns, powers, ...arrays]);
      return { line, record, offset, weights: heap.allocate(64) };
    });
  }

  get isSplit(): boolean {
    return this.others.length > 0;
  }

  /** Notes the boundary values that the velocity has now. */
  begin(): void {
    for (const { given, ghost, inside, sign } of this.ends) given.assign(ghost, -1, inside, sign);
  }

  /** Takes what those values have gained since as the conditions on x. */
  prepare(ratio: number): void {
    this.ratio = ratio;
    for (const { given, ghost, inside, sign } of this.ends) {
      given.add(ghost);
      given.add(inside, -sign);
    }
    for (const { line, weights } of this.components) this.storeWeights(line, this.block.index, weights);
  }

  eliminate(component: number, firstLevel: number, levels: number): void {
    this.block.kernels.eliminateLines(this.components[component].record, firstLevel, levels);
  }

  substitute(component: number, firstLevel: number, levels: number): void {
    this.block.kernels.substituteLines(this.components[component].record, firstLevel, levels);
  }

  /** The whole solve, for lines that lie within these levels of this block. */
  solveWithin(component: number, firstLevel: number, levels: number): void {
    const { kernels, box, layout } = this.block;
    const { record, weights, offset } = this.components[component];
    const perLevel = this.lineCount / box.size[layout.slabAxis];
    this.eliminate(component, firstLevel, levels);
    kernels.mixEdges(record, weights, firstLevel * perLevel, levels * perLevel, this.edges.address + offset);
    this.substitute(component, firstLevel, levels);
  }

  /** Turns all edges from Y and Z into A and B, in one round of messages with the blocks that are near enough to tell. */
  async join(): Promise<void> {
    const { block, edges, remoteEdges, remoteWeights, lineCount } = this;
    const phase = `viscosity-${this.axis}`;
    const near = this.others.filter(({ gap }) => powerOf(this.ratio, gap) > 0);
    for (const { index } of near) {
      for (const { line, record, offset } of this.components) {
        this.storeWeights(line, index, remoteWeights);
        block.kernels.mixEdges(record, remoteWeights, 0, lineCount, remoteEdges.address + offset);
      }
      block.send(index, phase, pack([remoteEdges]));
    }
    for (const { record, weights, offset } of this.components) {
      block.kernels.mixEdges(record, weights, 0, lineCount, edges.address + offset);
    }
    for (const { index } of near) {
      unpack(await block.receive(index, phase), [remoteEdges]);
      edges.add(remoteEdges);
    }
  }

  private storeWeights(line: Line, target: number, address: Address): void {
    const [own, other] = [this.partOf(this.block.index, line.length), this.partOf(target, line.length)];
    this.block.heap.numbers.set(edgeWeights(this.ratio, line, own, other), address / 8);
  }

  private partOf(block: number, length: number): Part {
    const { start, size } = this.block.layout.boxOf(block);
    return { start: start[this.axis], end: Math.min(start[this.axis] + size[this.axis], length) };
  }
}
