// Rounds the edges in a table of distances, as kernels/shapes/kernel-shape.ts rounds those of a box. With G for a blur,
// 2 G d − G G d leaves planes and gentle curves where they are.

import type { Triple } from "../../../grid/domain.js";
import { square } from "../../../math/arithmetic.js";

/** The variance of G, in cells². */
const VARIANCE = 1;

/** How much further than a wall's range the distances must be exact, in cells. */
export const ROUNDING_RANGE = 2;

/** Passes of the weights ¼, ½, ¼, each of variance ½, along every axis. The outermost points stay. */
function blur(values: Float32Array, counts: Triple, passes: number): void {
  for (let axis = 0, stride = 1; axis < 3; stride *= counts[axis++]) {
    const length = stride * counts[axis];
    const behind = new Float32Array(stride);
    for (let start = 0; start < values.length; start += length) {
      for (let pass = 0; pass < passes; pass++) {
        for (let line = 0; line < stride; line++) behind[line] = values[start + line];
        for (let at = start + stride, line = 0; at < start + length - stride; at++) {
          const value = values[at];
          values[at] = (behind[line] + values[at + stride]) / 4 + value / 2;
          behind[line] = value;
          if (++line === stride) line = 0;
        }
      }
    }
  }
}

/** `density` is the table's points in one cell's length. */
export function roundEdges(values: Float32Array, counts: Triple, density: number): void {
  const passes = Math.round(2 * VARIANCE * square(density));
  blur(values, counts, passes);
  const twice = values.slice();
  blur(twice, counts, passes);
  for (let at = 0; at < values.length; at++) values[at] += values[at] - twice[at];
}
