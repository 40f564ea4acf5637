import { combinations } from "./combinations.js";
import type { Layout } from "./layout.js";

/** Finds the blocks at and around a place. Places and distances are in cells, and reach across periodic faces. */
export class BlockFinder {
  private readonly lists = new Map<number, readonly number[]>();
  /** Along each axis, the run of blocks that is meant. */
  private readonly firsts = [0, 0, 0];
  private readonly spans = [1, 1, 1];

  constructor(private readonly layout: Layout) {}

  /** The block with the point at cells[at], or else the nearest. */
  at(cells: Float64Array, at: number): number {
    return this.around(cells, at, 0)[0];
  }

  /** Those within `reach` of that point along every axis, in order. Equal lists are the same object. */
  around(cells: Float64Array, at: number, reach: number): readonly number[] {
    for (let axis = 0; axis < 3; axis++) this.cover(axis, cells[at + axis] - reach, cells[at + axis] + reach);
    return this.covered();
  }

  /** Those within `reach` of a block, itself included. It is among theirs too. */
  aroundBlock(block: number, reach: number): readonly number[] {
    const { start, size } = this.layout.boxOf(block);
    const cells = Math.ceil(reach);
    for (let axis = 0; axis < 3; axis++) this.cover(axis, start[axis] - cells, start[axis] + size[axis] - 1 + cells);
    return this.covered();
  }

  private cover(axis: number, low: number, high: number): void {
    const count = this.layout.counts[axis];
    if (count === 1) return;
    const isEndless = high === Number.POSITIVE_INFINITY;
    const first = isEndless ? 0 : this.coordinateAt(axis, low);
    const span = isEndless ? count : Math.min(this.coordinateAt(axis, high) - first + 1, count);
    this.firsts[axis] = span === count ? 0 : ((first % count) + count) % count;
    this.spans[axis] = span;
  }

  private covered(): readonly number[] {
    const { layout, firsts, spans } = this;
    const { counts } = layout;
    let key = 0;
    for (let axis = 0; axis < 3; axis++) key = (key * counts[axis] + firsts[axis]) * counts[axis] + spans[axis] - 1;
    let list = this.lists.get(key);
    if (!list) {
      const along = (axis: number): number[] =>
        Array.from({ length: spans[axis] }, (_, index) => (firsts[axis] + index) % counts[axis]);
      list = combinations(along)
        .map((coordinates) => layout.blockAt(coordinates))
        .sort((one, other) => one - other);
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
