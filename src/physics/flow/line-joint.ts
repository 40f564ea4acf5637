import type { Block } from "../../grid/block.js";
import type { Triple } from "../../grid/domain.js";
import { Window } from "../../grid/field.js";
import type { Address } from "../../grid/kernels.js";
import { type Decay, Scan } from "../../grid/scan.js";
import type { Span } from "../../grid/scan-tree.js";
import { endWeights, type Line, partWeights, powerOf } from "./line-weights.js";

/** The lines of one velocity component. */
export interface ComponentLines {
  line: Line;
  /** The Lines of kernels/viscosity/lines.ts. */
  record: Address;
  /** Where its edges start among those of all components. */
  offset: number;
  /** Room for a set of weights. */
  weights: Address;
}

/** Joins the blocks on the lines along one axis. All lines share r, so a plane travels whole or not at all. */
export class LineJoint implements Decay {
  readonly pairBytes: number;
  readonly secondOffset: number;
  private readonly scan: Scan;
  private readonly own: Span;
  private ratio = 0;

  constructor(
    private readonly block: Block,
    axis: number,
    private readonly components: readonly ComponentLines[],
    private readonly lineCount: number,
    private readonly edges: Address,
  ) {
    const { layout, domain } = block;
    this.secondOffset = 8 * lineCount;
    this.pairBytes = 16 * lineCount * components.length;
    const coordinates = layout.coordinatesOf(block.index);
    const partAt = (place: number): Span & { block: number } => {
      const other = layout.blockAt(coordinates.with(axis, place) as Triple);
      const { start, size } = layout.boxOf(other);
      return { block: other, start: start[axis], end: start[axis] + size[axis] };
    };
    const [length, isPeriodic] = [domain.cells[axis], domain.periodic[axis]];
    const chain = { length, isPeriodic, count: layout.counts[axis], place: coordinates[axis], partAt };
    this.scan = new Scan(block, `viscosity-${axis}`, chain, this);
    this.own = partAt(chain.place);
  }

  /** Turns all edges from Y and Z into A and B. */
  async solve(ratio: number): Promise<void> {
    const { scan, edges, secondOffset } = this;
    this.ratio = ratio;
    const parts = this.components.map(({ line }) => partWeights(ratio, line, unknownsOf(line, this.own)));
    for (const [index, lines] of this.components.entries()) {
      this.mix(lines, parts[index].leaving, scan.leaving);
      this.mix(lines, parts[index].alone, edges);
    }
    await scan.solve((planes) => this.applyEnds(planes));
    for (const [index, { offset }] of this.components.entries()) {
      const below = this.arrayAt(scan.entering + offset);
      const above = this.arrayAt(scan.entering + offset + secondOffset);
      above.add(below, parts[index].echo);
      this.arrayAt(edges + offset).add(below);
      this.arrayAt(edges + offset + secondOffset).add(above);
    }
  }

  survivors(reach: number): number {
    // The normal component's lines may be a cell shorter.
    return powerOf(this.ratio, Math.max(reach - 1, 0)) > 0 ? this.lineCount * this.components.length : 0;
  }

  pack(reach: number, plane: Address, packed: Address): void {
    if (this.survivors(reach) === 0) return;
    for (const [index, { offset }] of this.components.entries()) {
      this.arrayAt(packed + 8 * this.lineCount * index).assign(this.arrayAt(plane + offset));
    }
  }

  add(reach: number, over: Span, packed: Address, plane: Address): void {
    if (this.survivors(reach) === 0) return;
    for (const [index, { line, offset }] of this.components.entries()) {
      const { start, end } = unknownsOf(line, over);
      const weight = powerOf(this.ratio, end - start);
      if (weight > 0) this.arrayAt(plane + offset).add(this.arrayAt(packed + 8 * this.lineCount * index), weight);
    }
  }

  private applyEnds(planes: Address): void {
    const below = this.arrayAt(this.block.heap.scratch(8 * this.lineCount));
    for (const { line, offset } of this.components) {
      const weights = endWeights(this.ratio, line);
      const [rising, falling] = [this.arrayAt(planes + offset), this.arrayAt(planes + offset + this.secondOffset)];
      below.assign(rising, weights[0], falling, weights[1]);
      falling.assign(rising, weights[4], falling, weights[5]);
      rising.assign(below);
    }
  }

  private mix({ record, weights, offset }: ComponentLines, values: number[], planes: Address): void {
    this.block.heap.numbers.set(values, weights / 8);
    this.block.kernels.mixEdges(record, weights, 0, this.lineCount, planes + offset);
  }

  /** A number for each line of one component. */
  private arrayAt(address: Address): Window {
    return Window.packed(this.block.heap, [this.lineCount, 1, 1], address);
  }
}

function unknownsOf({ length }: Line, { start, end }: Span): Span {
  return { start: Math.min(start, length), end: Math.min(end, length) };
}
