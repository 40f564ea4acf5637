// Markers reach their cells in an order that no processor foresees, so each would wait for memory on its own.
// WebAssembly has no prefetch instruction, but a tight loop of loads lets many cache lines arrive at once.
import { axisAt, dimension } from "../block";
import { Body } from "../shapes/body";
import { centreIndex, endWithin, firstWithin } from "./solid-fraction";

/** The cells around a larger body would not stay in cache, and its markers' rings are long enough to be foreseen. */
const LARGEST_RADIUS = 12.0;

// The loads' sum is stored, so that the compiler keeps them.
const SINK = memory.data(8, 8);

export function prefetchCells(body: Body): void {
  if (dimension == 2 || body.markerRadius > LARGEST_RADIUS) return;
  const reach = body.markerRadius + 1.75;
  const x = centreIndex(0, body.aimX, 0, 0.75);
  const y = centreIndex(1, body.aimY, 0, 0.75);
  const z = centreIndex(2, body.aimZ, 0, 0.75);
  const first = firstWithin(x, reach) & ~7;
  const end = endWithin(0, x, reach);
  if (end <= first) return;
  const field = axisAt(1).velocity - axisAt(0).velocity;
  const rowStride = axisAt(1).stride;
  let sum = 0;
  for (let plane = firstWithin(z, reach), planeEnd = endWithin(2, z, reach); plane < planeEnd; plane++) {
    const width = min(reach, sqrt(max(0.0, reach * reach - (plane - z) * (plane - z))) + 0.5);
    const firstRow = firstWithin(y, width);
    const rows = endWithin(1, y, width) - firstRow;
    const corner = axisAt(0).velocity + <usize>plane * axisAt(2).stride + <usize>firstRow * rowStride;
    for (let column = first; column < end; column += 8) {
      for (let row = 0, at = corner + <usize>column * 8; row < rows; row++, at += rowStride) {
        sum += load<i32>(at) + load<i32>(at + field) + load<i32>(at + 2 * field);
      }
    }
  }
  store<i32>(SINK, sum);
}
