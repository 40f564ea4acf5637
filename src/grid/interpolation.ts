import type { Block } from "./block.js";
import { type Domain, perAxis, type Triple } from "./domain.js";
import type { Field } from "./field.js";

/** The cell that holds a point. A point on the high edge of the box counts to the last cell. */
export function cellOf(domain: Domain, point: Triple): Triple {
  return perAxis((axis) => {
    const cell = Math.floor((point[axis] - domain.origin[axis]) / domain.spacing);
    return Math.max(0, Math.min(cell, domain.cells[axis] - 1));
  });
}

/** A field at a point of the block, by linear interpolation. */
export function interpolate(block: Block, field: Field, point: Triple, staggeredAxis?: number): number {
  const { domain, box, heap } = block;
  let corners = [{ address: field.address, weight: 1 }];
  for (const axis of block.axes) {
    const stagger = axis === staggeredAxis ? 1 : 0.5;
    const position = (point[axis] - domain.origin[axis]) / domain.spacing - box.start[axis] - stagger;
    const below = Math.max(-1, Math.min(Math.floor(position), box.size[axis] - 2 * stagger));
    const stride = field.strides[axis];
    corners = corners.flatMap(({ address, weight }) => [
      { address: address + below * stride, weight: weight * (below + 1 - position) },
      { address: address + (below + 1) * stride, weight: weight * (position - below) },
    ]);
  }
  return corners.reduce((sum, { address, weight }) => sum + weight * heap.numbers[address / 8], 0);
}
