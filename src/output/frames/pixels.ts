import { type Box, withRange } from "../../grid/box.js";
import { releaseBuffer } from "../../grid/buffers.js";
import type { Domain } from "../../grid/domain.js";
import type { Plane } from "./frame-format.js";

/** In 2D a slice is the whole field, so it is read this many cells at a time. */
const STRIP_CELLS = 65_536;

/** The pixels that some cells of a plane fall in. */
export function pixelsOf(
  { axes, stride }: Plane,
  { start, size }: Box,
): Record<"left" | "bottom" | "width" | "height", number> {
  const [left, bottom] = axes.map((axis) => Math.floor(start[axis] / stride));
  const [right, top] = axes.map((axis) => Math.ceil((start[axis] + size[axis]) / stride));
  return { left, bottom, width: right - left, height: top - bottom };
}

/** What the cells of `box` add to the means of their pixels. */
export function pixelShares(domain: Domain, plane: Plane, box: Box, read: (strip: Box) => Float64Array): Float64Array {
  const {
    axes: [along, up],
    stride,
  } = plane;
  const { left, bottom, width, height } = pixelsOf(plane, box);
  const shares = new Float64Array(width * height);
  const cellsInPixel = (axis: number, pixel: number): number => Math.min(stride, domain.cells[axis] - pixel * stride);
  const [columns, end] = [box.size[along], box.start[up] + box.size[up]];
  for (let first = box.start[up], rows = 0; first < end; first += rows) {
    rows = Math.min(Math.ceil(STRIP_CELLS / columns), end - first);
    const values = read(withRange(box, up, first, rows));
    for (let row = 0; row < rows; row++) {
      const pixelRow = Math.floor((first + row) / stride);
      const rowsInPixel = cellsInPixel(up, pixelRow);
      for (let column = 0; column < columns; column++) {
        const pixelColumn = Math.floor((box.start[along] + column) / stride);
        const weight = 1 / (rowsInPixel * cellsInPixel(along, pixelColumn));
        shares[(pixelRow - bottom) * width + pixelColumn - left] += weight * values[row * columns + column];
      }
    }
    releaseBuffer(values);
  }
  return shares;
}
