// Along the last axis each mode obeys x[k−1] − (2 + λ) x[k] + x[k+1] = f[k]. With r + 1/r = 2 + λ and r ≤ 1,
// that factors into two recurrences with one constant coefficient, so no table per cell is needed:
//
//   y[k] = r y[k−1] + f[k]        upwards
//   x[k] = r (x[k+1] − y[k])      downwards
import { add, both, bothAt, numberAt, pair, setNumber, times } from "../lanes";

/** Powers of r stop here: far below round-off, and far above the slow subnormal numbers. */
export const NEGLIGIBLE = 1e-24;

/** r for λ = first[column] + second[row]. */
export function decayRatios(ratios: usize, first: usize, columns: i32, second: usize, rows: i32): void {
  for (let row: usize = 0; row < <usize>rows; row++) {
    for (let at = first, end = first + ((<usize>columns) << 3); at < end; at += 16, ratios += 16) {
      const eigenvalue = add(pair(at), bothAt(second + row * 8));
      const root = f64x2.sqrt(times(eigenvalue, add(eigenvalue, both(4))));
      v128.store(ratios, f64x2.div(both(2), add(add(both(2), eigenvalue), root)));
    }
  }
}

/** For each mode, the last level of the slab that its lower edge still reaches, and r^(that level + 1). */
export function sweepTables(ratios: usize, modes: i32, levels: i32, depths: usize, powers: usize): void {
  for (let mode = 0; mode < modes; mode++) {
    const ratio = numberAt(ratios, mode);
    let depth = 0;
    let power = ratio;
    for (; depth < levels - 1 && power > NEGLIGIBLE; depth++) power *= ratio;
    setNumber(depths, mode, <f64>depth);
    setNumber(powers, mode, power);
  }
}
