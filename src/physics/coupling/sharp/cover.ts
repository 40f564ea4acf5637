import type { Block } from "../../../grid/block.js";
import { type Box, volumeOf, withRange } from "../../../grid/box.js";
import type { Field } from "../../../grid/field.js";
import type { Address } from "../../../grid/kernels.js";
import type { Kind } from "../../bodies/kinds.js";
import type { FaceCover } from "../../flow/faces.js";
import type { Stage } from "../../flow/stage.js";
import type { HeldBodies } from "../held-bodies.js";
import { Sums } from "../records.js";

/** A sum also holds the potential of the projection before. That of a step's last is gone, so two stand for three. */
const LATE_SHARES = [0, 1.5, 1.5];

/** The parts of the box's faces that obstacles with sharp walls cover: see kernels/sharp/cover.ts. */
export class ObstacleCover implements FaceCover {
  readonly moves: boolean;
  private readonly layer: Address;

  constructor(
    private readonly block: Block,
    private readonly bodies: HeldBodies,
    kinds: readonly Kind[],
  ) {
    this.moves = kinds.some(({ obstacle, motion }) => obstacle && motion !== "fixed");
    this.layer = block.heap.allocate(32);
  }

  apply(component: number, values: Field): void {
    const { kernels } = this.block;
    this.describe(component, values.box, values.address);
    for (const { address } of this.bodies.obstacles) {
      kernels.aimBody(address, 0);
      kernels.coverVelocities(address, this.layer);
    }
  }

  /** A body's sum holds the pressure on all its sides. This takes out that of the dry ones. */
  sumDryPressure(stage: Stage): void {
    const { axes, box, domain, heap, index, kernels, layout } = this.block;
    const { bodies } = this;
    for (const axis of bodies.obstacles.length > 0 ? axes : []) {
      for (const outward of [-1, 1]) {
        if (layout.neighbourOf(index, axis, outward) !== undefined) continue;
        const face = withRange(box, axis, outward < 0 ? -1 : domain.cells[axis] - 1, 1);
        const covered = heap.scratch(8 * volumeOf(face));
        heap.view(covered, volumeOf(face)).fill(0);
        this.describe(axis, face, covered);
        const factor = (outward * stage.duration) / domain.spacing;
        const lateFactor = outward * LATE_SHARES[stage.index];
        for (const body of bodies.obstacles)
          kernels.sumDryPressure(body.address, this.layer, bodies.sumsOf(body, Sums.forcing), factor, lateFactor);
      }
    }
  }

  private describe(component: number, { start, size }: Box, values: Address): void {
    this.block.heap.storeIntegers([component, ...start, ...size, values], this.layer);
  }
}
