// Six-by-six matrices that act on a body's velocity and angular velocity, stored by rows.

import { rotationMatrix } from "../../geometry/rotation.js";
import { MOMENT_AXES, type Shape } from "../../geometry/shapes/shape.js";
import type { Domain } from "../../grid/domain.js";
import { power } from "../../math/elementary.js";
import type { Kind } from "./kinds.js";
import type { Motion } from "./particle.js";
import { bodyVolume, gyration } from "./state.js";

/** The first of the six velocities that forces can change. */
export const FIRST_FREE: Record<Motion, number> = { free: 0, pinned: 3, fixed: 6, prescribed: 6 };

/** The two axes of each second moment. */
const FIRST_AXES = MOMENT_AXES.map(([first]) => first);
const SECOND_AXES = MOMENT_AXES.map(([, second]) => second);

const rotation = new Float64Array(9);
const moments = new Float64Array(10);
const displaced = new Float64Array(36);

/**
 * The momentum and angular momentum of the markers' shell in rigid motion, from its moments at values[at]:
 * (V U + ω × m, m × U + J ω), with m = Σ r ΔV and J = Σ (r² − r rᵀ) ΔV. The moments are in cells.
 */
export function shellMatrix(
  target: Float64Array,
  values: Float64Array,
  at: number,
  cell: number,
  spacing: number,
): void {
  const volume = cell * values[at];
  const first = cell * spacing;
  const second = first * spacing;
  target.fill(0);
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    const arm = first * values[at + 1 + axis];
    target[7 * axis] = volume;
    target[6 * last + 3 + next] = target[6 * (3 + next) + last] = -arm;
    target[6 * next + 3 + last] = target[6 * (3 + last) + next] = arm;
    target[7 * (3 + axis)] = second * (values[at + 4 + next] + values[at + 4 + last]);
    // The products are stored as xy, xz, yz: the one without this axis is number 2 − axis.
    target[6 * (3 + next) + 3 + last] = target[6 * (3 + last) + 3 + next] = -second * values[at + 9 - axis];
  }
}

/**
 * The inertia of a body at unit mean density, or of the fluid that it displaces, about its centre of mass. `radius` is
 * that of the sphere with its volume, and sets the unit of length. The orientation is the quaternion at values[at].
 */
export function inertiaOf(
  target: Float64Array,
  weight: "mass" | "volume",
  shape: Shape | undefined,
  radius: number,
  dimension: number,
  values: Float64Array,
  at: number,
): Float64Array {
  const volume = bodyVolume(dimension, radius);
  if (!shape) {
    target.fill(0);
    for (let row = 0; row < 6; row++) target[7 * row] = row < 3 ? volume : volume * gyration(dimension, radius);
    return target;
  }
  const second = weight === "mass" ? shape.massMoments : shape.volumeMoments;
  rotationMatrix(rotation, values, at);
  moments.fill(0)[0] = 1;
  for (let index = 0; index < 9 && weight === "volume"; index++)
    moments[1 + Math.floor(index / 3)] += rotation[index] * shape.centroid[index % 3];
  for (let to = 0; to < 6; to++) {
    const row = 3 * FIRST_AXES[to];
    const other = 3 * SECOND_AXES[to];
    for (let from = 0; from < 6; from++) {
      const straight = rotation[row + FIRST_AXES[from]] * rotation[other + SECOND_AXES[from]];
      const crossed = from < 3 ? 0 : rotation[row + SECOND_AXES[from]] * rotation[other + FIRST_AXES[from]];
      moments[4 + to] += second[from] * (straight + crossed);
    }
  }
  shellMatrix(target, moments, 0, volume, power(volume / shape.volume, 1 / dimension));
  return target;
}

/** (M − D)⁻¹, in the unit of the body's radius. */
export function excessMobility(
  target: Float64Array,
  body: { kind: Kind; radius: number; densityRatio: number; orientation: Float64Array },
  { dimension }: Domain,
): Float64Array {
  const { kind, radius, orientation } = body;
  inertiaOf(target, "mass", kind.shape, radius, dimension, orientation, 0);
  inertiaOf(displaced, "volume", kind.shape, radius, dimension, orientation, 0);
  for (let index = 0; index < 36; index++) target[index] = body.densityRatio * target[index] - displaced[index];
  invertFrom(target, 0, FIRST_FREE[kind.motion]);
  return target;
}

/**
 * Inverts, in place, the positive definite block from row and column `first` on, and zeroes the rest.
 * Gauss-Jordan elimination needs no pivoting here, and so no threshold that would depend on the units.
 */
export function invertFrom(matrix: Float64Array, at: number, first: number): void {
  for (let pivot = first; pivot < 6; pivot++) {
    const pivotRow = at + 6 * pivot;
    const inverse = 1 / matrix[pivotRow + pivot];
    matrix[pivotRow + pivot] = 1;
    for (let column = first; column < 6; column++) matrix[pivotRow + column] *= inverse;
    for (let row = at + 6 * first; row < at + 36; row += 6) {
      const factor = matrix[row + pivot];
      if (row === pivotRow || factor === 0) continue;
      matrix[row + pivot] = 0;
      for (let column = first; column < 6; column++) matrix[row + column] -= factor * matrix[pivotRow + column];
    }
  }
  for (let held = 0; held < first; held++) {
    for (let other = 0; other < 6; other++) matrix[at + 6 * held + other] = matrix[at + 6 * other + held] = 0;
  }
}

/** The product of the matrix row at matrix[row] and the six values at vector[at]. */
export function rowTimes(matrix: Float64Array, row: number, vector: Float64Array, at: number): number {
  return (
    matrix[row] * vector[at] +
    matrix[row + 1] * vector[at + 1] +
    matrix[row + 2] * vector[at + 2] +
    matrix[row + 3] * vector[at + 3] +
    matrix[row + 4] * vector[at + 4] +
    matrix[row + 5] * vector[at + 5]
  );
}
