// The explicit part of a Runge-Kutta stage, in one pass over memory:
//
//   Q = −Σ_axes δ(2ū · 2ū_axis) + (4ν/h)(Σ neighbours − 2d·u)       4h times advection and diffusion
//   u ← u + gamma·Q + zeta·Q_before − gradient·δp + kick
//
// δ is a difference across the control volume and ū an average onto its face (divergence form).
import { axisAt, dimension, levelCount, pressure, rowLength, rowOffset, rowStride, rowsPerLevel } from "../block";
import { add, both, pair, subtract, times } from "../lanes";

const FACTORS = memory.data(5 * 16, 16);

// Transport of `centre` by another component, through the two faces across that component's axis.
// @inline
function crossFlux(centre: v128, above: v128, below: v128, carrier: usize, along: usize, across: usize): v128 {
  const high = times(add(centre, above), add(pair(carrier), pair(carrier + along)));
  const low = times(add(centre, below), add(pair(carrier - across), pair(carrier - across + along)));
  return subtract(high, low);
}

// @inline
function predictRow(
  spatial: bool,
  component: i32,
  along: usize,
  secondStride: usize,
  thirdStride: usize,
  offset: usize,
  output: usize,
  kick: f64,
  readsHistory: bool,
  writesHistory: bool,
): void {
  const start = axisAt(component).velocity + offset;
  const own = axisAt(component).velocity;
  // The other arrays are addressed by their distance from this one, so that the loop has a single counter.
  const second = axisAt((component + 1) % (spatial ? 3 : 2)).velocity - own;
  const third = axisAt((component + 2) % 3).velocity - own;
  const history = axisAt(component).history - own;
  const toPressure = pressure - own;
  const toOutput = output - start;
  const diffusion = pair(FACTORS);
  const gamma = pair(FACTORS + 16);
  const zeta = pair(FACTORS + 32);
  const gradient = pair(FACTORS + 48);
  const diagonal = pair(FACTORS + 64);
  const kicks = both(kick);
  for (let at = start, end = start + rowLength; at < end; at += 16) {
    const centre = pair(at);
    const ahead = pair(at + along);
    const behind = pair(at - along);
    const high = add(centre, ahead);
    const low = add(centre, behind);
    const above = pair(at + secondStride);
    const below = pair(at - secondStride);
    let flux = add(
      subtract(times(high, high), times(low, low)),
      crossFlux(centre, above, below, at + second, along, secondStride),
    );
    let neighbours = add(add(ahead, behind), add(above, below));
    if (spatial) {
      const front = pair(at + thirdStride);
      const back = pair(at - thirdStride);
      flux = add(flux, crossFlux(centre, front, back, at + third, along, thirdStride));
      neighbours = add(neighbours, add(front, back));
    }
    const rate = subtract(times(diffusion, subtract(neighbours, times(diagonal, centre))), flux);
    const push = times(gradient, subtract(pair(at + toPressure + along), pair(at + toPressure)));
    let change = add(times(gamma, rate), subtract(kicks, push));
    if (readsHistory) change = add(change, times(zeta, pair(at + history)));
    if (writesHistory) v128.store(at + history, rate);
    v128.store(at + toOutput, add(centre, change));
  }
}

/**
 * Updates the velocity in place. New rows wait in `ring` (rowsPerLevel + 1 slots of a row per component)
 * until the row one level on has been computed, which is the last to read the old values.
 */
export function predict(
  diffusion: f64,
  gamma: f64,
  zeta: f64,
  gradient: f64,
  kickX: f64,
  kickY: f64,
  kickZ: f64,
  keepsHistory: bool,
  ring: usize,
): void {
  v128.store(FACTORS, both(diffusion));
  v128.store(FACTORS + 16, both(gamma));
  v128.store(FACTORS + 32, both(zeta));
  v128.store(FACTORS + 48, both(gradient));
  v128.store(FACTORS + 64, both(2 * dimension));
  const rows = levelCount * rowsPerLevel;
  for (let index = 0; index < rows + rowsPerLevel; index++) {
    if (index < rows) {
      const offset = rowOffset(index / rowsPerLevel, index % rowsPerLevel);
      if (dimension == 3) spatialRow(offset, slotOf(ring, index), kickX, kickY, kickZ, zeta != 0, keepsHistory);
      else planarRow(offset, slotOf(ring, index), kickX, kickY, zeta != 0, keepsHistory);
    }
    const finished = index - rowsPerLevel;
    if (finished >= 0) writeBack(rowOffset(finished / rowsPerLevel, finished % rowsPerLevel), slotOf(ring, finished));
  }
}

function slotOf(ring: usize, row: i32): usize {
  return ring + <usize>((row % (rowsPerLevel + 1)) * dimension) * rowStride;
}

function spatialRow(offset: usize, slot: usize, kickX: f64, kickY: f64, kickZ: f64, reads: bool, writes: bool): void {
  const row = rowStride;
  const plane = axisAt(2).stride;
  predictRow(true, 0, 8, row, plane, offset, slot, kickX, reads, writes);
  predictRow(true, 1, row, plane, 8, offset, slot + row, kickY, reads, writes);
  predictRow(true, 2, plane, 8, row, offset, slot + 2 * row, kickZ, reads, writes);
}

function planarRow(offset: usize, slot: usize, kickX: f64, kickY: f64, reads: bool, writes: bool): void {
  const row = rowStride;
  predictRow(false, 0, 8, row, 0, offset, slot, kickX, reads, writes);
  predictRow(false, 1, row, 8, 0, offset, slot + row, kickY, reads, writes);
}

function writeBack(offset: usize, slot: usize): void {
  for (let component = 0; component < dimension; component++) {
    memory.copy(axisAt(component).velocity + offset, slot + <usize>component * rowStride, rowLength);
  }
}
