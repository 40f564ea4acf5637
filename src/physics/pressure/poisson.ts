import type { Block } from "../../grid/block.js";
import { type Box, intersect } from "../../grid/box.js";
import { perAxis } from "../../grid/domain.js";
import { exchangeWindows, type Pieces } from "../../grid/exchange.js";
import { Field } from "../../grid/field.js";
import { type LevelWork, SlabSolver } from "./slab-solver.js";
import type { Ends } from "./transform-plan.js";

/** Solves h²∇²φ = f in the block's potential field, together with all other blocks. */
export interface PoissonSolver {
  /**
   * `fill` writes f to levels of the block. `use` gets levels of φ whose high neighbours are ready too. Both see each
   * level once, in no set order. `awaitGhosts` comes before any level is filled that borders on a lower block.
   */
  solve(fill: LevelWork, use: LevelWork, awaitGhosts?: () => Promise<void>): Promise<void>;
}

export function createPoissonSolver(block: Block, ends: Ends[]): PoissonSolver {
  const isSlab = block.layout.layerOf(block.index).length === 1;
  return isSlab ? new SlabSolver(block, block.potential, ends) : new RegroupingSolver(block, ends);
}

/** For blocks that do not span whole levels: each layer of blocks trades its pieces for slabs, and back. */
class RegroupingSolver implements PoissonSolver {
  /** Absent if the layer has no level left for this block. */
  private readonly slabSolver?: SlabSolver;
  private readonly toSlabs: [sources: Pieces, targets: Pieces];
  private readonly toBlocks: [sources: Pieces, targets: Pieces];

  constructor(
    private readonly block: Block,
    ends: Ends[],
  ) {
    const { layout, index, domain } = block;
    const slab = Field.withGhosts(block.heap, layout.slabOf(index), domain.dimension);
    if (slab.box.size[layout.slabAxis] > 0) this.slabSolver = new SlabSolver(block, slab, ends);
    const layer = layout.layerOf(index);
    const grown = (box: Box, axes: number): Box => ({
      start: box.start,
      size: perAxis((axis) => box.size[axis] + (axis < axes ? 1 : 0)),
    });
    const right = (from: number, to: number): Box | undefined => intersect(layout.boxOf(from), layout.slabOf(to));
    // φ returns with its high ghosts. The level above the layer comes from the layer's last slab.
    const solution = (from: number, to: number): Box | undefined =>
      intersect(
        grown(layout.slabOf(from), from === layer.at(-1) ? domain.dimension : layout.slabAxis),
        grown(layout.boxOf(to), domain.dimension),
      );
    const pieces = (field: Field, boxWith: (other: number) => Box | undefined): Pieces =>
      new Map(
        layer.flatMap((other) => {
          const box = boxWith(other);
          return box ? [[other, field.window(box)]] : [];
        }),
      );
    this.toSlabs = [pieces(block.potential, (to) => right(index, to)), pieces(slab, (from) => right(from, index))];
    this.toBlocks = [
      pieces(slab, (to) => solution(index, to)),
      pieces(block.potential, (from) => solution(from, index)),
    ];
  }

  async solve(fill: LevelWork, use: LevelWork, awaitGhosts?: () => Promise<void>): Promise<void> {
    const levels = this.block.box.size[this.block.layout.slabAxis];
    const nothing: LevelWork = () => {};
    await awaitGhosts?.();
    fill(0, levels);
    await this.exchange("to-slabs", ...this.toSlabs);
    await this.slabSolver?.solve(nothing, nothing);
    await this.exchange("to-blocks", ...this.toBlocks);
    use(0, levels);
  }

  private async exchange(phase: string, sources: Pieces, targets: Pieces): Promise<void> {
    this.block.stopwatch.enter("halos");
    await exchangeWindows(this.block, phase, sources, targets);
  }
}
