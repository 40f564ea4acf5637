import type { Block } from "../../src/grid/block.js";
import type { Box } from "../../src/grid/box.js";
import { type Plane, SLICE_FIELDS } from "../../src/output/frames/frame-format.js";

/** The pixels that some cells of a plane fall in. */
export function pixelsOf(
  { axes, stride }: Plane,
  { start, size }: Box,
): Record<"left" | "bottom" | "width" | "height", number> {
  const [left, bottom] = axes.map((axis) => Math.floor(start[axis] / stride));
  const [right, top] = axes.map((axis) => Math.ceil((start[axis] + size[axis]) / stride));
  return { left, bottom, width: right - left, height: top - bottom };
}

/**
 * What the cells of `box` add to the mean speed, vorticity and p/ρ of their pixels, one field after another.
 * The vorticity is the component along the normal: the mean of its values on the four edges around a cell.
 */
export function sliceShares(block: Block, plane: Plane, box: Box): Float64Array {
  const { domain, pressure, velocity } = block;
  const { numbers } = block.heap;
  const { axes, normal, stride } = plane;
  const { left, bottom, width, height } = pixelsOf(plane, box);
  const pixels = width * height;
  const shares = new Float64Array(SLICE_FIELDS.length * pixels);
  const [along, up, out] = [...axes, normal].map((axis) => pressure.strides[axis] / 8);
  const [first, second, third] = [...axes, normal].map((axis) => (velocity[axis]?.addressOf(box.start) ?? 0) / 8);
  const solved = pressure.addressOf(box.start) / 8;
  // x, z and y make a left-handed set.
  const curlFactor = (normal === 1 ? -1 : 1) / (4 * domain.spacing);
  const cellsInPixel = (axis: number, pixel: number): number => Math.min(stride, domain.cells[axis] - pixel * stride);
  for (let row = 0; row < box.size[axes[1]]; row++) {
    const pixelRow = Math.floor((box.start[axes[1]] + row) / stride);
    const rowsInPixel = cellsInPixel(axes[1], pixelRow);
    for (let column = 0; column < box.size[axes[0]]; column++) {
      const pixelColumn = Math.floor((box.start[axes[0]] + column) / stride);
      const weight = 1 / (rowsInPixel * cellsInPixel(axes[0], pixelColumn));
      const pixel = (pixelRow - bottom) * width + pixelColumn - left;
      const at = row * up + column * along;
      // Each of these is twice a component at the centre of a cell.
      const u = numbers[first + at] + numbers[first + at - along];
      const v = numbers[second + at] + numbers[second + at - up];
      const w = domain.dimension === 3 ? numbers[third + at] + numbers[third + at - out] : 0;
      const uAbove = numbers[first + at + up] + numbers[first + at + up - along];
      const uBelow = numbers[first + at - up] + numbers[first + at - up - along];
      const vAhead = numbers[second + at + along] + numbers[second + at + along - up];
      const vBehind = numbers[second + at - along] + numbers[second + at - along - up];
      shares[pixel] += (weight * Math.sqrt(u * u + v * v + w * w)) / 2;
      shares[pixels + pixel] += weight * curlFactor * (vAhead - vBehind - uAbove + uBelow);
      shares[2 * pixels + pixel] += weight * numbers[solved + at];
    }
  }
  return shares;
}
