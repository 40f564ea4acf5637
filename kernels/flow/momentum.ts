// The explicit part of a Runge-Kutta stage, in place and in one pass over memory. The flux of a component a through
// the high face of its control volume along an axis, where the velocity along that axis is b, is
//
//   F = (a + a_next)(b + b_beside) − (4ν/h)(a_next − a)           4 times advection, less diffusion
//
//   Q = Σ_axes (F_low − F_high)          u ← u + gamma·Q + zeta·Q_before − gradient·(p_next − p) + kick
//
// Each flux is computed once and kept for the next cell, row or plane. So the stencil looks only ahead, at values
// that have not been updated yet.
//
// In an implicit stage F holds advection alone, and u gains (ντ/h²) Σ_axes (u_before − 2u + u_next) instead. The old u is
// saved on the way, for that sum and for kernels/viscosity.
import { axisAt, dimension, levelCount, pressure, rowLength, rowOffset, rowsPerLevel } from "../block";
import { add, both, pair, subtract, times } from "../lanes";

// Diffusion, gamma, zeta, gradient, three kicks and ντ/h², each in both lanes.
const FACTORS = memory.data(8 * 16, 16);

/** The bytes of the three fluxes through the faces of two cells. */
const FLUXES: usize = 48;

// @inline
function fluxOf(advected: v128, here: v128, next: v128, implicit: bool): v128 {
  return implicit ? advected : subtract(advected, times(pair(FACTORS), subtract(next, here)));
}

// @inline
function ownFlux(here: v128, next: v128, implicit: bool): v128 {
  const sum = add(here, next);
  return fluxOf(times(sum, sum), here, next, implicit);
}

/** The flux of a component across an axis, for a cell of the ghost layer below the block. */
// @inline
function ghostFlux(component: i32, axis: i32, offset: usize): v128 {
  const carried = axisAt(component).velocity + offset;
  const carrier = axisAt(axis).velocity + offset;
  const here = pair(carried);
  const next = pair(carried + axisAt(axis).stride);
  const advected = times(add(here, next), add(pair(carrier), pair(carrier + axisAt(component).stride)));
  return fluxOf(advected, here, next, false);
}

/** Keeps the fluxes that enter a row through the low faces across an axis. */
function enterRow(axis: i32, start: usize, kept: usize): void {
  for (let along: usize = 0; along < rowLength; along += 16, kept += FLUXES) {
    const at = start + along - axisAt(axis).stride;
    v128.store(kept, ghostFlux(0, axis, at));
    v128.store(kept, ghostFlux(1, axis, at), 16);
    if (dimension == 3) v128.store(kept, ghostFlux(2, axis, at), 32);
  }
}

/** F_low − F_high, with the low flux taken from where the high one is then kept. */
// @inline
function netOf(kept: usize, component: i32, high: v128): v128 {
  // Offsets that are written as literals become part of the instruction.
  const low = component == 0 ? v128.load(kept) : component == 1 ? v128.load(kept, 16) : v128.load(kept, 32);
  if (component == 0) v128.store(kept, high);
  else if (component == 1) v128.store(kept, high, 16);
  else v128.store(kept, high, 32);
  return subtract(low, high);
}

/** The same along the row, where the low fluxes are those of the cells just before. */
// @inline
function netAlongRow(before: v128, high: v128): v128 {
  return subtract(v128.shuffle<f64>(before, high, 1, 2), high);
}

/**
 * Saves a pair of values and returns it with its diffusion added. The neighbours behind it are read from the saved
 * field, `toSaved` bytes on, unless they are ghosts: `south` and `below` are the distances to them.
 */
// @inline
function diffused(spatial: bool, at: usize, value: v128, toSaved: usize, south: usize, below: usize): v128 {
  const west = v128.shuffle<f64>(pair(at + toSaved - 16), value, 1, 2);
  let around = add(add(west, v128.load(at, 8)), add(pair(at + south), pair(at + axisAt(1).stride)));
  if (spatial) around = add(around, add(pair(at + below), pair(at + axisAt(2).stride)));
  v128.store(at + toSaved, value);
  return add(value, times(pair(FACTORS + 112), subtract(around, times(both(spatial ? 6 : 4), value))));
}

// @inline
function advance(component: i32, at: usize, value: v128, rate: v128, rise: v128, history: usize, stage: i32): void {
  let change = add(
    times(pair(FACTORS + 16), rate),
    subtract(pair(FACTORS + 64 + 16 * component), times(pair(FACTORS + 48), rise)),
  );
  if (stage > 0) change = add(change, times(pair(FACTORS + 32), pair(history)));
  if (stage < 2) v128.store(history, rate);
  v128.store(at, add(value, change));
}

// @inline
function predictRow(
  spatial: bool,
  implicit: bool,
  stage: i32,
  start: usize,
  rowFluxes: usize,
  planeFluxes: usize,
): void {
  const row = axisAt(1).stride;
  const plane = axisAt(2).stride;
  // The fields lie at equal distances in memory: the components, their histories, and their saved values.
  const field = axisAt(1).velocity - axisAt(0).velocity;
  const toHistory = axisAt(0).history - axisAt(0).velocity;
  const toSaved = axisAt(0).previous - axisAt(0).velocity;
  const south = (implicit && (spatial ? start % plane : start) > 0 ? toSaved : 0) - row;
  const below = (start >= plane ? toSaved : 0) - plane;
  for (let component = 0; implicit && component < dimension; component++) {
    const ghosts = axisAt(component).velocity + start - 16;
    v128.store(ghosts + toSaved, pair(ghosts));
  }
  let beforeU = ghostFlux(0, 0, start - 16);
  let beforeV = ghostFlux(1, 0, start - 16);
  let beforeW = spatial ? ghostFlux(2, 0, start - 16) : both(0);
  let atP = pressure + start;
  for (let atU = axisAt(0).velocity + start, end = atU + rowLength; atU < end; atU += 16, atP += 16) {
    const atV = atU + field;
    const atW = atV + field;
    const u = pair(atU);
    const v = pair(atV);
    const uNorth = pair(atU + row);
    const vEast = v128.load(atV, 8);
    const uv = times(add(u, uNorth), add(v, vEast));
    const alongU = ownFlux(u, v128.load(atU, 8), implicit);
    const alongV = fluxOf(uv, v, vEast, implicit);
    let rateU = add(netAlongRow(beforeU, alongU), netOf(rowFluxes, 0, fluxOf(uv, u, uNorth, implicit)));
    let rateV = add(netAlongRow(beforeV, alongV), netOf(rowFluxes, 1, ownFlux(v, pair(atV + row), implicit)));
    beforeU = alongU;
    beforeV = alongV;
    const p = pair(atP);
    if (spatial) {
      const w = pair(atW);
      const uAbove = pair(atU + plane);
      const wEast = v128.load(atW, 8);
      const uw = times(add(u, uAbove), add(w, wEast));
      const alongW = fluxOf(uw, w, wEast, implicit);
      rateU = add(rateU, netOf(planeFluxes, 0, fluxOf(uw, u, uAbove, implicit)));
      const vAbove = pair(atV + plane);
      const wNorth = pair(atW + row);
      const vw = times(add(v, vAbove), add(w, wNorth));
      rateV = add(rateV, netOf(planeFluxes, 1, fluxOf(vw, v, vAbove, implicit)));
      const inPlane = add(netAlongRow(beforeW, alongW), netOf(rowFluxes, 2, fluxOf(vw, w, wNorth, implicit)));
      const rateW = add(inPlane, netOf(planeFluxes, 2, ownFlux(w, pair(atW + plane), implicit)));
      beforeW = alongW;
      const fromW = implicit ? diffused(true, atW, w, toSaved, south, below) : w;
      advance(2, atW, fromW, rateW, subtract(pair(atP + plane), p), atW + toHistory, stage);
      planeFluxes += FLUXES;
    }
    const fromU = implicit ? diffused(spatial, atU, u, toSaved, south, below) : u;
    advance(0, atU, fromU, rateU, subtract(v128.load(atP, 8), p), atU + toHistory, stage);
    const fromV = implicit ? diffused(spatial, atV, v, toSaved, south, below) : v;
    advance(1, atV, fromV, rateV, subtract(pair(atP + row), p), atV + toHistory, stage);
    rowFluxes += FLUXES;
  }
}

function spatialRow(stage: i32, start: usize, rowFluxes: usize, planeFluxes: usize): void {
  if (stage == 0) predictRow(true, false, 0, start, rowFluxes, planeFluxes);
  else if (stage == 1) predictRow(true, false, 1, start, rowFluxes, planeFluxes);
  else predictRow(true, false, 2, start, rowFluxes, planeFluxes);
}

function implicitSpatialRow(stage: i32, start: usize, rowFluxes: usize, planeFluxes: usize): void {
  predictRow(true, true, stage, start, rowFluxes, planeFluxes);
}

function implicitPlanarRow(stage: i32, start: usize, rowFluxes: usize): void {
  predictRow(false, true, stage, start, rowFluxes, 0);
}

/**
 * Planes are swept a strip of `stripRows` rows at a time, so that the strip is still in cache for the plane above.
 * `room` holds a row of fluxes, 24 bytes for each cell of a row of even length, for each plane and each row of a strip.
 * Stage 0 reads no history, and stage 2 writes none. `diffusion` is ντ/h² if the stage is implicit, and else 4ν/h.
 */
export function predict(
  stage: i32,
  implicit: bool,
  diffusion: f64,
  gamma: f64,
  zeta: f64,
  gradient: f64,
  kickX: f64,
  kickY: f64,
  kickZ: f64,
  room: usize,
  stripRows: i32,
): void {
  v128.store(FACTORS, both(implicit ? 0 : diffusion));
  v128.store(FACTORS + 16, both(gamma));
  v128.store(FACTORS + 32, both(zeta));
  v128.store(FACTORS + 48, both(gradient));
  v128.store(FACTORS + 64, both(kickX));
  v128.store(FACTORS + 80, both(kickY));
  v128.store(FACTORS + 96, both(kickZ));
  v128.store(FACTORS + 112, both(diffusion));
  if (dimension == 2) {
    enterRow(1, 0, room);
    for (let level = 0; level < levelCount; level++) {
      if (implicit) implicitPlanarRow(stage, rowOffset(level, 0), room);
      else predictRow(false, false, stage, rowOffset(level, 0), room, 0);
    }
    return;
  }
  const fluxRow = ((rowLength + 8) >> 4) * FLUXES;
  for (let first = 0; first < rowsPerLevel; first += stripRows) {
    for (let level = 0; level < levelCount; level++) {
      const rowFluxes = room + <usize>(stripRows + level) * fluxRow;
      if (first == 0) enterRow(1, rowOffset(level, 0), rowFluxes);
      for (let row = first; row < min(first + stripRows, rowsPerLevel); row++) {
        const planeFluxes = room + <usize>(row - first) * fluxRow;
        if (level == 0) enterRow(2, rowOffset(0, row), planeFluxes);
        if (implicit) implicitSpatialRow(stage, rowOffset(level, row), rowFluxes, planeFluxes);
        else spatialRow(stage, rowOffset(level, row), rowFluxes, planeFluxes);
      }
    }
  }
}
