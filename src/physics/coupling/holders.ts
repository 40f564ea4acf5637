import { BlockFinder } from "../../grid/block-finder.js";
import type { Layout } from "../../grid/layout.js";
import type { Kind } from "../bodies/kinds.js";
import { Placement } from "./records.js";

/** The cells by which a body may be aimed ahead of its position. */
export const AIMING = 1;

/** Finds the blocks that hold a body. Its shard and every block work this out alike, so it never travels. */
export class Holders {
  private readonly finder: BlockFinder;

  /** `range` is how many cells beyond its surface a body acts. */
  constructor(
    layout: Layout,
    private readonly range: number,
    private readonly kinds: readonly Kind[],
  ) {
    this.finder = new BlockFinder(layout);
  }

  /** The blocks, in order, for the Placement at this offset. Equal lists are the same object. */
  of(placements: Float64Array, offset: number): readonly number[] {
    const kind = placements[offset + Placement.kind];
    return this.at(placements, offset + Placement.position, placements[offset + Placement.reach], kind);
  }

  /** The same for a body of this reach and kind at cells[at]. */
  at(cells: Float64Array, at: number, reach: number, kind: number): readonly number[] {
    const isEverywhere = this.kinds[kind].obstacle?.isEverywhere;
    return this.finder.around(cells, at, isEverywhere ? Number.POSITIVE_INFINITY : reach + this.range + AIMING);
  }
}
