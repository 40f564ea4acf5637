import type { Layout } from "../grid/layout.js";

/** Cells beyond its surface that a body may touch in a stage: the stencil's reach, and one cell of travel. */
const MARGIN = 2.5;

/** Finds the blocks that hold a body. The registry and every block work this out alike, so it never travels. */
export class Holders {
  private readonly lists = new Map<number, readonly number[]>();
  private readonly firsts = [0, 0, 0];
  private readonly spans = [1, 1, 1];

  constructor(private readonly layout: Layout) {}

  /** The blocks, in order, for a centre at values[offset] and a radius, in cells. Equal lists are the same object. */
  of(values: Float64Array, offset: number, radius: number): readonly number[] {
    const { counts, domain } = this.layout;
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      const count = counts[axis];
      if (count === 1) continue;
      const first = this.coordinateAt(axis, values[offset + axis] - radius - MARGIN);
      const span = Math.min(this.coordinateAt(axis, values[offset + axis] + radius + MARGIN) - first + 1, count);
      this.firsts[axis] = span === count ? 0 : domain.periodic[axis] ? (first + count) % count : first;
      this.spans[axis] = span;
      key = (key * count + this.firsts[axis]) * count + span - 1;
    }
    let list = this.lists.get(key);
    if (!list) {
      list = this.layout
        .blocks()
        .filter((block) =>
          this.layout
            .coordinatesOf(block)
            .every(
              (coordinate, axis) => (coordinate - this.firsts[axis] + counts[axis]) % counts[axis] < this.spans[axis],
            ),
        );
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
