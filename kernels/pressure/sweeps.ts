// The two sweeps over one slab (see decay.ts). Going up, the slab assumes that nothing enters from below, and
// sums two planes for the others: Y, the last y, and Z = −Σ r^(k+1) y[k]. Once the interfaces are solved it knows
// A, the true y below it, and B, the true x above it; going down, it adds A r^(k+1) to y[k].
import { add, both, pair, subtract, times } from "../lanes";
import { NEGLIGIBLE } from "./decay";

/** Filled in by src/physics/pressure/slab-solver.ts, in this order. Each table has `rows` rows of `width` bytes. */
@unmanaged
class Sweep {
  width: usize;
  rows: i32;
  rowStride: usize;
  ratios: usize;
  depths: usize;
  powers: usize;
  /** Y going up, then A, then A r^(k+1) going down. */
  rising: usize;
  /** Z going up, then B, then x[k+1] going down. */
  falling: usize;
  /** r^k going up. */
  weights: usize;
}

export function startSweep(sweep: Sweep, upwards: bool): void {
  const bytes = sweep.width * <usize>sweep.rows;
  for (let at: usize = 0; at < bytes; at += 16) {
    if (upwards) {
      v128.store(sweep.rising + at, both(0));
      v128.store(sweep.falling + at, both(0));
      v128.store(sweep.weights + at, both(1));
    } else {
      v128.store(sweep.rising + at, times(pair(sweep.rising + at), pair(sweep.powers + at)));
    }
  }
}

/** Turns one level from f into y. `scale` undoes the transforms' growth. */
export function eliminate(sweep: Sweep, level: usize, scale: f64): void {
  const ratios = sweep.ratios;
  const rising = sweep.rising;
  const falling = sweep.falling;
  const weights = sweep.weights;
  const scales = both(scale);
  const floor = both(NEGLIGIBLE);
  for (let row = 0, mode: usize = 0; row < sweep.rows; row++, level += sweep.rowStride) {
    for (let at = level, end = level + sweep.width; at < end; at += 16, mode += 16) {
      const ratio = pair(ratios + mode);
      const value = add(times(ratio, pair(rising + mode)), times(scales, pair(at)));
      const weight = f64x2.pmax(times(ratio, pair(weights + mode)), floor);
      v128.store(at, value);
      v128.store(rising + mode, value);
      v128.store(weights + mode, weight);
      v128.store(falling + mode, subtract(pair(falling + mode), times(weight, value)));
    }
  }
}

/** Turns level number `index` from y into x. */
export function substitute(sweep: Sweep, level: usize, index: i32): void {
  const ratios = sweep.ratios;
  const rising = sweep.rising;
  const falling = sweep.falling;
  const depths = sweep.depths;
  const indices = both(<f64>index);
  for (let row = 0, mode: usize = 0; row < sweep.rows; row++, level += sweep.rowStride) {
    for (let at = level, end = level + sweep.width; at < end; at += 16, mode += 16) {
      const ratio = pair(ratios + mode);
      const entering = pair(rising + mode);
      const value = times(ratio, subtract(pair(falling + mode), add(pair(at), entering)));
      v128.store(at, value);
      v128.store(falling + mode, value);
      const reached = f64x2.le(indices, pair(depths + mode));
      v128.store(rising + mode, v128.bitselect(f64x2.div(entering, ratio), entering, reached));
    }
  }
}
