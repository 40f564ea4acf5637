import type { Block } from "../../grid/block.js";
import { withRange } from "../../grid/box.js";
import { Window } from "../../grid/field.js";
import { roundUp } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import { type Closure, type Face, velocitySignOf } from "./faces.js";
import { type ComponentLines, LineJoint } from "./line-joint.js";
import { endWeights, type Line } from "./line-weights.js";
import type { Boundary } from "./settings.js";

/**
 * Solves (1 − β h² ∂²) x = f on every grid line along one axis, for each velocity component, with the other blocks that
 * the lines pass through. The caller sweeps up, joins the edges, and sweeps down.
 */
export class LineSolver {
  private readonly components: ComponentLines[];
  private readonly ends: (Closure & { sign: number; given: Window })[] = [];
  private readonly lineCount: number;
  private readonly edges: Address;
  /** Absent if the lines lie within this block. */
  private readonly joint?: LineJoint;
  private ratio = 0;

  constructor(
    private readonly block: Block,
    axis: number,
    boundaries: readonly Boundary[],
    faces: readonly Face[],
    powers: Address,
  ) {
    const { heap, domain, layout, box } = block;
    const cells = domain.cells[axis];
    const { size } = withRange(box, axis, 0, 1);
    const width = axis === 0 ? 1 : roundUp(size[0], 2);
    this.lineCount = width * size[1] * size[2];
    const bytes = 8 * this.lineCount;
    const given = heap.allocate(2 * bytes * domain.dimension);
    this.edges = heap.allocate(2 * bytes * domain.dimension);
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
        const values = new Window(heap, size, given + offset + side * bytes, 8 * width, 8 * width * size[1]);
        this.ends.push({ ...face.closureOf(component), sign: signAt(side), given: values });
      }
      const unknowns = Math.min(box.size[axis], line.length - box.start[axis]);
      const arrays = [this.edges + offset, given + offset, bytes];
      const record = heap.storeIntegers([axis, component, unknowns, powers, ...arrays]);
      return { line, record, offset, weights: heap.allocate(64) };
    });
    if (layout.counts[axis] > 1) this.joint = new LineJoint(block, axis, this.components, this.lineCount, this.edges);
  }

  get isSplit(): boolean {
    return this.joint !== undefined;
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
    for (const { line, weights } of this.components) this.block.heap.numbers.set(endWeights(ratio, line), weights / 8);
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
    kernels.mixEdges(record, weights, firstLevel * perLevel, levels * perLevel, this.edges + offset);
    this.substitute(component, firstLevel, levels);
  }

  /** Turns all edges from Y and Z into A and B. */
  async join(): Promise<void> {
    if (this.joint) return this.joint.solve(this.ratio);
    for (const { record, weights, offset } of this.components) {
      this.block.kernels.mixEdges(record, weights, 0, this.lineCount, this.edges + offset);
    }
  }
}
