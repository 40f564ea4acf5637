// What the staggered velocity gives at the centres of cells, for output.
import type { Block } from "../../../grid/block.js";
import { type Box, volumeOf } from "../../../grid/box.js";
import { acquireBuffer } from "../../../grid/buffers.js";
import { axesAcross, perAxis } from "../../../grid/domain.js";

/** The box is whole levels of the block. */
export function centredVelocity(block: Block, box: Box): Float64Array {
  const { heap, kernels, layout } = block;
  const { slabAxis } = layout;
  const values = acquireBuffer(3 * volumeOf(box));
  const staging = heap.scratch(values.byteLength + 24);
  kernels.centreVelocity(box.start[slabAxis] - block.box.start[slabAxis], box.size[slabAxis], staging);
  values.set(heap.view(staging, values.length));
  return values;
}

/** `twice` gives twice a component at the centre of the cell, or of its neighbour this far along an axis. */
function mapCells(
  block: Block,
  box: Box,
  find: (twice: (component: number, axis: number, step: number) => number) => number,
): Float64Array {
  const { numbers } = block.heap;
  const strides = perAxis((axis) => block.pressure.strides[axis] / 8);
  const starts = block.velocity.map((field) => field.addressOf(box.start) / 8);
  const values = acquireBuffer(volumeOf(box));
  let cell = 0;
  const twice = (component: number, axis: number, step: number): number => {
    const at = starts[component] + cell + step * strides[axis];
    return numbers[at] + numbers[at - strides[component]];
  };
  for (let plane = 0, index = 0; plane < box.size[2]; plane++) {
    for (let row = 0; row < box.size[1]; row++) {
      cell = plane * strides[2] + row * strides[1];
      for (let column = 0; column < box.size[0]; column++, cell++) values[index++] = find(twice);
    }
  }
  return values;
}

export function centredSpeed(block: Block, box: Box, normal: number): Float64Array {
  const [along, up] = axesAcross(normal);
  return mapCells(block, box, (twice) => {
    const u = twice(along, 0, 0);
    const v = twice(up, 0, 0);
    const w = block.domain.dimension === 3 ? twice(normal, 0, 0) : 0;
    return Math.sqrt(u * u + v * v + w * w) / 2;
  });
}

/** The component along `normal`: the mean of its values on the four edges around a cell. */
export function centredVorticity(block: Block, box: Box, normal: number): Float64Array {
  const [along, up] = axesAcross(normal);
  // x, z and y make a left-handed set.
  const factor = (normal === 1 ? -1 : 1) / (4 * block.domain.spacing);
  return mapCells(
    block,
    box,
    (twice) => factor * (twice(up, along, 1) - twice(up, along, -1) - twice(along, up, 1) + twice(along, up, -1)),
  );
}
