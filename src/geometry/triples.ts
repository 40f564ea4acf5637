// For setting shapes up. These allocate, so they have no place in a time step.

import type { Triple } from "../grid/domain.js";
import { hypot } from "../math/arithmetic.js";

export function minus(first: ArrayLike<number>, second: ArrayLike<number>): Triple {
  return [first[0] - second[0], first[1] - second[1], first[2] - second[2]];
}

/** start + factor · direction */
export function stepped(start: ArrayLike<number>, factor: number, direction: ArrayLike<number>): Triple {
  return [start[0] + factor * direction[0], start[1] + factor * direction[1], start[2] + factor * direction[2]];
}

export function times(vector: Triple, factor: number): Triple {
  return [factor * vector[0], factor * vector[1], factor * vector[2]];
}

export function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  return first[0] * second[0] + first[1] * second[1] + first[2] * second[2];
}

export function cross(first: Triple, second: Triple): Triple {
  return [
    first[1] * second[2] - first[2] * second[1],
    first[2] * second[0] - first[0] * second[2],
    first[0] * second[1] - first[1] * second[0],
  ];
}

export function lengthOf(vector: Triple): number {
  return Math.sqrt(dot(vector, vector));
}

/** Along x if the vector is 0. */
export function unit(vector: Triple): Triple {
  const length = lengthOf(vector);
  return length > 0 ? times(vector, 1 / length) : [1, 0, 0];
}

/** The direction in which a field rises fastest, by central differences. */
export function uphill(
  field: (x: number, y: number, z: number) => number,
  [x, y, z]: Triple,
  step: number,
  dimension: number,
): Triple {
  return unit([
    field(x + step, y, z) - field(x - step, y, z),
    field(x, y + step, z) - field(x, y - step, z),
    dimension === 3 ? field(x, y, z + step) - field(x, y, z - step) : 0,
  ]);
}

/** For directions that may cancel: a zero vector stays zero, where `unit` would pick an axis. */
export function unitOrZero(vector: Triple): Triple {
  const length = hypot(...vector) || 1;
  return [vector[0] / length, vector[1] / length, vector[2] / length];
}
