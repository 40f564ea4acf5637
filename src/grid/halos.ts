import type { Block } from "./block.js";
import { type Box, withRange } from "./box.js";
import { type Field, pack, unpack, type Window, withGhostLayer } from "./field.js";

/** Layers that travel one way along one axis: out to the block ahead, and in from the block behind. */
export interface Shift {
  phase: string;
  ahead?: number;
  behind?: number;
  sources: Window[];
  targets: Window[];
}

/** A level that a slab sends to its neighbour, and the shifts within that level along the other axes. */
interface EdgeLevel {
  level: number;
  shift: Shift;
  rims: Shift[][];
}

/** Keeps the ghost layers of some fields up to date, from the other blocks and across periodic faces. */
export class Halos {
  private readonly shiftsByAxis: Shift[][];
  private readonly edgeLevels: EdgeLevel[] = [];
  private readonly sentEarly = new Set<Shift>();

  /**
   * `name` sets these messages apart. `fillFaces` fills the ghosts beyond the box's other faces across an axis; if it is
   * given a level of the grid, that level is enough.
   */
  constructor(
    private readonly block: Block,
    name: string,
    fields: Field[],
    private readonly fillFaces: (axis: number, level?: number) => void,
  ) {
    const { box, layout, index } = block;
    const { slabAxis } = layout;
    const wide = withGhostLayer(box, block.domain.dimension);
    const shiftsWithin = (extent: Box): Shift[][] =>
      block.axes.map((axis) => [-1, 1].map((way) => shiftOf(block, name, fields, extent, axis, way)));
    this.shiftsByAxis = shiftsWithin(wide);
    if (layout.layerOf(index).length > 1) return;
    for (const [side, shift] of this.shiftsByAxis[slabAxis].entries()) {
      if (shift.ahead === undefined || shift.ahead === index) continue;
      const level = box.start[slabAxis] + side * (box.size[slabAxis] - 1);
      const rims = shiftsWithin(withRange(wide, slabAxis, level, 1)).slice(0, slabAxis);
      this.edgeLevels.push({ level, shift, rims });
    }
  }

  /**
   * Says that these levels, counted from the block's first, will not change before the next update. A slab sends its
   * first and last at once, so that they travel while it computes the others.
   */
  sendEarly(firstLevel: number, levels: number): void {
    const { block } = this;
    const start = block.box.start[block.layout.slabAxis] + firstLevel;
    for (const { level, shift, rims } of this.edgeLevels) {
      if (level < start || level >= start + levels) continue;
      block.stopwatch.enter("halos");
      for (const [axis, shifts] of rims.entries()) {
        sendLayers(block, shifts);
        this.fillFaces(axis, level);
      }
      sendLayers(block, [shift]);
      this.sentEarly.add(shift);
    }
  }

  /** Axis by axis, each with the ghosts of the others, so that edges and corners need no messages of their own. */
  async update(): Promise<void> {
    for (const [axis, shifts] of this.shiftsByAxis.entries()) {
      const unsent = shifts.filter((shift) => !this.sentEarly.has(shift));
      sendLayers(this.block, unsent);
      await receiveLayers(this.block, shifts);
      this.fillFaces(axis);
    }
    this.sentEarly.clear();
  }
}

export function shiftOf(
  block: Block,
  name: string,
  fields: Field[],
  extent: Box,
  axis: number,
  direction: number,
): Shift {
  const { box, layout, index } = block;
  const first = box.start[axis];
  const last = first + box.size[axis] - 1;
  const layers = (at: number): Window[] => fields.map((field) => field.window(withRange(extent, axis, at, 1)));
  return {
    phase: `${name}-${axis}${direction > 0 ? "+" : "-"}`,
    ahead: layout.neighbourOf(index, axis, direction),
    behind: layout.neighbourOf(index, axis, -direction),
    sources: layers(direction > 0 ? last : first),
    targets: layers(direction > 0 ? first - 1 : last + 1),
  };
}

/** Layers that wrap round onto the same block are in place at once. */
export function sendLayers(block: Block, shifts: readonly Shift[]): void {
  for (const { phase, ahead, sources, targets } of shifts) {
    if (ahead === block.index) for (const [field, target] of targets.entries()) target.assign(sources[field]);
    else if (ahead !== undefined) block.send(ahead, phase, pack(sources));
  }
}

export async function receiveLayers(block: Block, shifts: readonly Shift[]): Promise<void> {
  for (const { phase, behind, targets } of shifts) {
    if (behind !== undefined && behind !== block.index) unpack(await block.receive(behind, phase), targets);
  }
}
