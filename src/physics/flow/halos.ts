import type { Block } from "../../grid/block.js";
import { type Box, withRange } from "../../grid/box.js";
import { type Field, pack, unpack, type Window, withGhostLayer } from "../../grid/field.js";
import type { Face } from "./faces.js";

/** Layers that travel one way along one axis: out to the block ahead, and in from the block behind. */
interface Shift {
  phase: string;
  ahead?: number;
  behind?: number;
  sources: Window[];
  targets: Window[];
}

/** Keeps the ghost layers of a block up to date. */
export class Halos {
  private readonly normalShifts: Shift[];
  private readonly shiftsByAxis: Shift[][];

  constructor(
    private readonly block: Block,
    private readonly faces: readonly Face[],
  ) {
    const wide = withGhostLayer(block.box, block.domain.dimension);
    const fields = [...block.velocity, block.pressure];
    this.normalShifts = block.axes.map((axis) => this.shift("normal", [block.velocity[axis]], block.box, axis, 1));
    this.shiftsByAxis = block.axes.map((axis) => [-1, 1].map((way) => this.shift("halo", fields, wide, axis, way)));
  }

  /** Fetches the velocity on the block's low faces, which is all that the divergence needs. */
  async updateNormals(): Promise<void> {
    await this.exchange(this.normalShifts);
  }

  /** Axis by axis, each with the ghosts of the others, so that edges and corners need no messages of their own. */
  async updateAll(): Promise<void> {
    for (const [axis, shifts] of this.shiftsByAxis.entries()) {
      await this.exchange(shifts);
      for (const face of this.faces) if (face.axis === axis) face.fillGhosts();
    }
  }

  private shift(name: string, fields: Field[], extent: Box, axis: number, direction: number): Shift {
    const { box, layout, index } = this.block;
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

  private async exchange(shifts: readonly Shift[]): Promise<void> {
    const { block } = this;
    for (const { phase, ahead, sources, targets } of shifts) {
      if (ahead === block.index) for (const [field, target] of targets.entries()) target.assign(sources[field]);
      else if (ahead !== undefined) block.send(ahead, phase, pack(sources));
    }
    for (const { phase, behind, targets } of shifts) {
      if (behind !== undefined && behind !== block.index) unpack(await block.receive(behind, phase), targets);
    }
  }
}
