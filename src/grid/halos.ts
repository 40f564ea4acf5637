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

/** Keeps the ghost layers of some fields up to date, from the other blocks and across periodic faces. */
export class Halos {
  private readonly shiftsByAxis: Shift[][];

  /** `name` sets these messages apart. `fillFaces` fills the ghosts beyond the box's other faces across an axis. */
  constructor(
    private readonly block: Block,
    name: string,
    fields: Field[],
    private readonly fillFaces: (axis: number) => void,
  ) {
    const wide = withGhostLayer(block.box, block.domain.dimension);
    this.shiftsByAxis = block.axes.map((axis) => [-1, 1].map((way) => shiftOf(block, name, fields, wide, axis, way)));
  }

  /** Axis by axis, each with the ghosts of the others, so that edges and corners need no messages of their own. */
  async update(): Promise<void> {
    for (const [axis, shifts] of this.shiftsByAxis.entries()) {
      await exchangeLayers(this.block, shifts);
      this.fillFaces(axis);
    }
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

export async function exchangeLayers(block: Block, shifts: readonly Shift[]): Promise<void> {
  for (const { phase, ahead, sources, targets } of shifts) {
    if (ahead === block.index) for (const [field, target] of targets.entries()) target.assign(sources[field]);
    else if (ahead !== undefined) block.send(ahead, phase, pack(sources));
  }
  for (const { phase, behind, targets } of shifts) {
    if (behind !== undefined && behind !== block.index) unpack(await block.receive(behind, phase), targets);
  }
}
