import type { Layout } from "../../grid/layout.js";
import type { Kind } from "../bodies/kinds.js";
import { Placement } from "./records.js";

/** The cells by which a body may be aimed ahead of its position. */
const TRAVEL = 1;

/** Finds the blocks that hold a body. The registry and every block work this out alike, so it never travels. */
export class Holders {
  private readonly lists = new Map<number, readonly number[]>();
  private readonly firsts = [0, 0, 0];
  private readonly spans = [1, 1, 1];

  /** `range` is how many cells beyond its surface a body acts. */
  constructor(
    private readonly layout: Layout,
    private readonly range: number,
    private readonly kinds: readonly Kind[],
  ) {}

  /** The blocks, in order, for the Placement at this offset. Equal lists are the same object. */
  of(placements: Float64Array, offset: number): readonly number[] {
    const isEverywhere = this.kinds[placements[offset + Placement.kind]].obstacle?.isEverywhere;
    const reach = placements[offset + Placement.reach] + this.range + TRAVEL;
    const { counts, domain } = this.layout;
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      const count = counts[axis];
      if (count === 1) continue;
      const centre = placements[offset + Placement.position + axis];
      const first = this.coordinateAt(axis, centre - reach);
      const span = isEverywhere ? count : Math.min(this.coordinateAt(axis, centre + reach) - first + 1, count);
      this.firsts[axis] = span === count ? 0 : domain.periodic[axis] ? (first + count) % count : first;
      this.spans[axis] = span;
      key = (key * count + this.firsts[axis]) * count + span - 1;
    }
    let list = this.lists.get(key);
    if (!list) {
      const isSpanned = (coordinate: number, axis: number): boolean =>
        (coordinate - this.firsts[axis] + counts[axis]) % counts[axis] < this.spans[axis];
      list = this.layout.blocks().filter((block) => this.layout.coordinatesOf(block).every(isSpanned));
      this.lists.set(key, list);
    }
    return list;
  }

  /** The coordinate of the blocks at a position. Beyond a periodic face the coordinates count on. */
  private coordinateAt(axis: number, position: number): number {
    const { layout } = this;
    const cells = layout.domain.cells[axis];
    const cell = Math.floor(position);
    if (!layout.domain.periodic[axis]) return layout.coordinateOfCell(axis, Math.max(0, Math.min(cell, cells - 1)));
    const image = Math.floor(cell / cells);
    return layout.coordinateOfCell(axis, cell - image * cells) + image * layout.counts[axis];
  }
}
