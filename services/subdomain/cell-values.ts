import type { Block } from "../../src/grid/block.js";
import { type Box, volumeOf } from "../../src/grid/box.js";
import { acquireBuffer } from "../../src/grid/buffers.js";
import { type Field, pack } from "../../src/grid/field.js";
import type { Plane } from "../../src/output/frames/frame-format.js";
import type { Fractions } from "../../src/physics/coupling/fractions/fractions.js";
import { sliceShares } from "./slice.js";

/** The quantities that a snapshot holds at cell centres, with their number of components. */
export const CELL_QUANTITIES = { velocity: 3, pressure: 1, solid_fraction: 1 } as const;
export type CellQuantity = keyof typeof CELL_QUANTITIES;

/** The box is whole levels of the block, or for a slice the block's cells in the plane. */
export type CellValuesRequest = { quantity: CellQuantity; box: Box } | { quantity: "slice"; box: Box; plane: Plane };

/** Reads a block's fields at cell centres, for output. */
export class CellValues {
  private paintedTime = -1;

  constructor(
    private readonly block: Block,
    private readonly fractions: Fractions,
  ) {}

  read(request: CellValuesRequest, time: number): Float64Array {
    if (request.quantity === "slice") return sliceShares(this.block, request.plane, request.box);
    const { quantity, box } = request;
    const { heap, kernels, layout, pressure } = this.block;
    if (quantity === "pressure") return pack([pressure.window(box)]);
    if (quantity === "solid_fraction") return pack([this.solidFraction(time).window(box)]);
    const values = acquireBuffer(3 * volumeOf(box));
    const staging = heap.scratch(values.byteLength + 24);
    const { slabAxis } = layout;
    kernels.centreVelocity(box.start[slabAxis] - this.block.box.start[slabAxis], box.size[slabAxis], staging);
    values.set(heap.view(staging, values.length));
    return values;
  }

  /** For each of the block's layers across an axis, Σ (1 − α) times 1, u, v, w and p. */
  sumLayers(axis: number, time: number): number[][] {
    const { heap, kernels, box } = this.block;
    const stride = box.size[axis] + 1;
    this.solidFraction(time);
    const result = heap.scratch(5 * 8 * stride);
    const sums = heap.view(result, 5 * stride).fill(0);
    kernels.sumLayers(axis, result, stride);
    return Array.from({ length: box.size[axis] }, (_, layer) =>
      [0, 1, 2, 3, 4].map((quantity) => sums[quantity * stride + layer]),
    );
  }

  /** The potential's field is idle between steps, so it holds the solid fraction for as long as the step is current. */
  private solidFraction(time: number): Field {
    if (time !== this.paintedTime) this.fractions.draw(this.block.potential, time);
    this.paintedTime = time;
    return this.block.potential;
  }
}
