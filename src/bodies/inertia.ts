// Six-by-six matrices that act on a body's velocity and angular velocity, stored by rows.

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
