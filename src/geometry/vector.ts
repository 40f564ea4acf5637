// Vectors of three numbers: a class that works in place, for the sub-steps, and functions on plain arrays, for setting up.
// The functions do their own arithmetic, since packing shapes is slower when they go through the class.

import type { Triple } from "../grid/domain.js";
import { hypot, square } from "../math/arithmetic.js";

/** Methods work in place and return the vector, so that sub-steps allocate nothing. */
export class Vector {
  declare x: number;
  declare y: number;
  declare z: number;

  constructor(x = 0, y = 0, z = 0) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** Apart from `read`, which is several times faster for seeing one kind of array only. */
  static of(values: readonly number[], at = 0): Vector {
    return new Vector(values[at], values[at + 1], values[at + 2]);
  }

  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  copy(other: Vector): this {
    return this.set(other.x, other.y, other.z);
  }

  clone(): Vector {
    return new Vector(this.x, this.y, this.z);
  }

  read(values: Float64Array, at: number): this {
    return this.set(values[at], values[at + 1], values[at + 2]);
  }

  write(values: Float64Array, at: number): void {
    values[at] = this.x;
    values[at + 1] = this.y;
    values[at + 2] = this.z;
  }

  /** Adds a multiple of the vector to the three values at values[at]. */
  addTo(values: Float64Array, at: number, factor: number): void {
    values[at] += factor * this.x;
    values[at + 1] += factor * this.y;
    values[at + 2] += factor * this.z;
  }

  along(axis: number): number {
    return axis === 0 ? this.x : axis === 1 ? this.y : this.z;
  }

  add(other: Vector, factor = 1): this {
    return this.set(this.x + factor * other.x, this.y + factor * other.y, this.z + factor * other.z);
  }

  difference(first: Vector, second: Vector): this {
    return this.set(first.x - second.x, first.y - second.y, first.z - second.z);
  }

  scale(factor: number): this {
    return this.set(factor * this.x, factor * this.y, factor * this.z);
  }

  /** Entry by entry. */
  multiply(other: Vector): this {
    return this.set(this.x * other.x, this.y * other.y, this.z * other.z);
  }

  cross(a: Vector, b: Vector): this {
    return this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }

  /** Becomes a unit vector at right angles to another, and in 2D one in the plane. */
  across(unit: Vector, dimension: number): this {
    return this.cross(AXES[dimension === 2 || Math.abs(unit.z) < 0.6 ? 2 : 0], unit).normalise();
  }

  /** Removes the part along a unit vector. */
  flatten(unit: Vector): this {
    return this.add(unit, -this.dot(unit));
  }

  /** A zero vector stays zero. */
  normalise(): this {
    return this.scale(1 / (this.length() || 1));
  }

  /** Multiplies by a matrix, which is stored by rows. */
  transform(matrix: Float64Array): this {
    const { x, y, z } = this;
    this.x = matrix[0] * x + matrix[1] * y + matrix[2] * z;
    this.y = matrix[3] * x + matrix[4] * y + matrix[5] * z;
    this.z = matrix[6] * x + matrix[7] * y + matrix[8] * z;
    return this;
  }

  /** Multiplies by its transpose. */
  transformBack(matrix: Float64Array): this {
    const { x, y, z } = this;
    this.x = matrix[0] * x + matrix[3] * y + matrix[6] * z;
    this.y = matrix[1] * x + matrix[4] * y + matrix[7] * z;
    this.z = matrix[2] * x + matrix[5] * y + matrix[8] * z;
    return this;
  }

  dot(other: Vector): number {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  dotAt(values: Float64Array, at: number): number {
    return this.x * values[at] + this.y * values[at + 1] + this.z * values[at + 2];
  }

  length(): number {
    return Math.sqrt(this.dot(this));
  }

  distanceTo(other: Vector): number {
    return Math.sqrt(square(this.x - other.x) + square(this.y - other.y) + square(this.z - other.z));
  }
}

export const AXES: readonly Vector[] = [new Vector(1, 0, 0), new Vector(0, 1, 0), new Vector(0, 0, 1)];

/** Inverts a symmetric three-by-three matrix in place. */
export function invertSymmetric(matrix: Float64Array): Float64Array {
  const xx = matrix[4] * matrix[8] - matrix[5] * matrix[5];
  const xy = matrix[2] * matrix[5] - matrix[1] * matrix[8];
  const xz = matrix[1] * matrix[5] - matrix[2] * matrix[4];
  const yy = matrix[0] * matrix[8] - matrix[2] * matrix[2];
  const yz = matrix[1] * matrix[2] - matrix[0] * matrix[5];
  const zz = matrix[0] * matrix[4] - matrix[1] * matrix[1];
  const inverse = 1 / (matrix[0] * xx + matrix[1] * xy + matrix[2] * xz);
  matrix[0] = inverse * xx;
  matrix[1] = matrix[3] = inverse * xy;
  matrix[2] = matrix[6] = inverse * xz;
  matrix[4] = inverse * yy;
  matrix[5] = matrix[7] = inverse * yz;
  matrix[8] = inverse * zz;
  return matrix;
}

// Those that return a Triple allocate it, so they have no place in a sub-step.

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

/** Writes at target[at] the cross product of the vectors at first[one] and second[other]. */
export function writeCross(
  target: Float64Array,
  at: number,
  first: Float64Array,
  one: number,
  second: Float64Array,
  other: number,
): void {
  target[at] = first[one + 1] * second[other + 2] - first[one + 2] * second[other + 1];
  target[at + 1] = first[one + 2] * second[other] - first[one] * second[other + 2];
  target[at + 2] = first[one] * second[other + 1] - first[one + 1] * second[other];
}
