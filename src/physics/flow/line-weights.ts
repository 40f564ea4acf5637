// How one block's part of a grid line acts on the others, in the terms of kernels/viscosity/lines.ts.

import { wholePower } from "../../math/arithmetic.js";

/** Powers of r below this are far below round-off. */
export const NEGLIGIBLE = 1e-20;

/** The unknowns of a line that one block holds. */
export interface Part {
  start: number;
  end: number;
}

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

/** The weights of the source's Y, Z, low value and high value: four in the target's A, then four in its B. */
export function edgeWeights(ratio: number, { length, signs }: Line, source: Part, target: Part): number[] {
  const power = (exponent: number): number => powerOf(ratio, exponent);
  // What a y of 1, just below this place, adds to x there: Σ r^(2k+1) over the rest of the line.
  const echo = (place: number): number => (ratio * (1 - power(2 * (length - place)))) / (1 - ratio * ratio);
  const [through, wholeEcho] = [power(length), echo(0)];
  const weights: number[] = [];
  for (let term = 0; term < 4; term++) {
    const [top, bottom, low, high] = [0, 1, 2, 3].map((other) => (other === term ? 1 : 0));
    // With nothing entering at the line's ends: y just below a place, and x at it.
    const rising = (place: number): number => (place >= source.end ? top * power(place - source.end) : 0);
    const lowest = bottom + power(source.end - source.start) * echo(source.end) * top;
    const falling = (place: number): number =>
      place >= source.end ? echo(place) * rising(place) : power(source.start - place) * lowest;

    // The whole line has y_last = rising + through·A and x_first = falling + wholeEcho·A + through·B.
    let below = rising(length) / (1 - through);
    let above = (falling(0) + wholeEcho * below) / (1 - through);
    if (signs) {
      // A = (sign − r) x_first + low, and B = (sign · y_last + high) / (1 − sign · r).
      const lowFactor = signs[0] - ratio;
      const highFactor = signs[1] / (1 - signs[1] * ratio);
      const aboveAlone = highFactor * rising(length) + high / (1 - signs[1] * ratio);
      below =
        (lowFactor * (falling(0) + through * aboveAlone) + low) /
        (1 - lowFactor * (wholeEcho + highFactor * through * through));
      above = aboveAlone + highFactor * through * below;
    }
    weights[term] = rising(target.start) + below * power(target.start);
    weights[4 + term] =
      falling(target.end) + below * power(target.end) * echo(target.end) + above * power(length - target.end);
  }
  return weights;
}
