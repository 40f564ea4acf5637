// How the blocks on a grid line act on each other, in the terms of kernels/viscosity/lines.ts. Each set of weights is
// for mixEdges: of Y, Z, the low value and the high value, four in its first result and then four in its second.

import { NEGLIGIBLE } from "../../grid/scan.js";
import type { Span } from "../../grid/scan-tree.js";
import { wholePower } from "../../math/arithmetic.js";

export interface Line {
  length: number;
  /** At the low and the high end, ghost = sign · inside + a given value. Absent if the line is periodic. */
  signs?: [low: number, high: number];
}

/** The root below 1 of r/β = (1 − r)². */
export function decayRatio(beta: number): number {
  return (2 * beta) / (1 + 2 * beta + Math.sqrt(1 + 4 * beta));
}

export function powerOf(ratio: number, exponent: number): number {
  const power = wholePower(ratio, exponent);
  return power < NEGLIGIBLE ? 0 : power;
}

/** What a y of 1 adds to x at the first of the cells that follow it: Σ r^(2k+1) over them. */
function echoOf(ratio: number, cells: number): number {
  return (ratio * (1 - powerOf(ratio, 2 * cells))) / (1 - ratio * ratio);
}

/** The whole line's A and B. */
export function endWeights(ratio: number, { length, signs }: Line): number[] {
  const [through, echo] = [powerOf(ratio, length), echoOf(ratio, length)];
  const weights: number[] = [];
  for (let term = 0; term < 4; term++) {
    const [rising, falling, low, high] = [0, 1, 2, 3].map((other) => (other === term ? 1 : 0));
    // The line has y_last = rising + through·A and x_first = falling + echo·A + through·B.
    let below = rising / (1 - through);
    let above = (falling + echo * below) / (1 - through);
    if (signs) {
      // A = (sign − r) x_first + low, and B = (sign · y_last + high) / (1 − sign · r).
      const lowFactor = signs[0] - ratio;
      const highFactor = signs[1] / (1 - signs[1] * ratio);
      const aboveAlone = highFactor * rising + high / (1 - signs[1] * ratio);
      below =
        (lowFactor * (falling + through * aboveAlone) + low) /
        (1 - lowFactor * (echo + highFactor * through * through));
      above = aboveAlone + highFactor * through * below;
    }
    weights[term] = below;
    weights[4 + term] = above;
  }
  return weights;
}

/**
 * For one block of several. B less the echo of the y that leaves the block does not depend on any A, so the two are
 * scans. A given value counts as something that has entered its block already, and the ends then see none.
 */
export interface PartWeights {
  /** The block's own parts of the scans. */
  leaving: number[];
  /** Its A and B, if the scans bring nothing. */
  alone: number[];
  /** What the A that they bring adds to B. */
  echo: number;
}

export function partWeights(ratio: number, { length, signs }: Line, { start, end }: Span): PartWeights {
  const through = powerOf(ratio, end - start);
  const echo = echoOf(ratio, length - end);
  const high = signs ? 1 / (1 - signs[1] * ratio) : 0;
  return {
    leaving: [1, 0, through, 0, through * echo, 1, echoOf(ratio, length - start), through * high],
    alone: [0, 0, 1, 0, echo, 0, through * echo, high],
    echo: through * echo,
  };
}
