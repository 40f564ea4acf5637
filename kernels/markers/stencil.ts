// Interpolation and spreading with the three-point kernel of Roma, Peskin and Berger (1999). For a marker d cells
// from its nearest grid point, with q = √(1 − 3d²), the weights are (2 − 3d − q)/6, (1 + q)/3 and (2 + 3d − q)/6.
// Only the block's own points are touched, so a marker that straddles blocks gets a part from each.
import { axisAt, dimension } from "../block";
import { add, both, bothAt, pair, subtract, times, total } from "../lanes";
import { Body, Point } from "./body";

export const OUTSIDE = 0;
const INSIDE = 1;
const STRADDLING = 2;

// Per axis: three weights, then the first index. Each is a pair, for cell centres and for faces.
const STENCIL = memory.data(3 * 64, 16);

// @inline
function locateOnAxis(index: i32, position: f64): i32 {
  const axis = axisAt(index);
  const cells = <f64>axis.cells;
  let local = position - <f64>axis.start;
  if (axis.periodic) {
    const period = <f64>axis.boxCells;
    if (local < -2) local += period;
    else if (local >= period - 2) local -= period;
  }
  if (!(local >= -2 && local < cells + 1.5)) return OUTSIDE;
  const shifted = subtract(both(local), f64x2(0.5, 1));
  const nearest = f64x2.floor(add(shifted, both(0.5)));
  const distance = subtract(shifted, nearest);
  const root = f64x2.sqrt(subtract(both(1), times(both(3), times(distance, distance))));
  const side = times(both(1.0 / 6), subtract(both(2), root));
  const lean = times(both(0.5), distance);
  const stencil = STENCIL + <usize>index * 64;
  v128.store(stencil, subtract(side, lean));
  v128.store(stencil, subtract(both(1), add(side, side)), 16);
  v128.store(stencil, add(side, lean), 32);
  v128.store(stencil, i32x4.trunc_sat_f64x2_s_zero(subtract(nearest, both(1))), 48);
  return local >= 1.75 && local < cells - 1.25 ? INSIDE : STRADDLING;
}

/** Computes the marker's weights for interpolate and spread, and tells them where it lies. */
// @inline
export function locate(body: Body, point: Point): i32 {
  // The last axis goes first, since that is where slabs part.
  const alongZ = dimension == 3 ? locateOnAxis(2, body.shellZ + body.markerRadius * point.z) : INSIDE;
  if (alongZ == OUTSIDE) return OUTSIDE;
  const alongY = locateOnAxis(1, body.shellY + body.markerRadius * point.y);
  if (alongY == OUTSIDE) return OUTSIDE;
  const alongX = locateOnAxis(0, body.shellX + body.markerRadius * point.x);
  if (alongX == OUTSIDE) return OUTSIDE;
  return (alongX | alongY | alongZ) == INSIDE ? INSIDE : STRADDLING;
}

// @inline
function weightsOf(component: i32, axis: i32): usize {
  return STENCIL + <usize>axis * 64 + (component == axis ? 8 : 0);
}

// @inline
function firstIndex(component: i32, axis: i32): i32 {
  return load<i32>(STENCIL + <usize>axis * 64 + (component == axis ? 52 : 48));
}

/** The index of a stencil point in this block, or −1 if another block owns it. */
function ownIndex(component: i32, index: i32, point: i32): i32 {
  const axis = axisAt(index);
  let cell = firstIndex(component, index) + point;
  if (cell < 0 && axis.periodic) cell += axis.boxCells;
  return cell >= 0 && cell < axis.cells ? cell : -1;
}

// Point by point, for the few markers near the block's edge. Adds `amount` to the field; returns what was there.
function transferAtEdge(component: i32, spreads: bool, amount: f64): f64 {
  const spatial = dimension == 3;
  let sum = 0.0;
  const layers = spatial ? 3 : 1;
  for (let layer = 0; layer < layers; layer++) {
    const plane = spatial ? ownIndex(component, 2, layer) : 0;
    if (plane < 0) continue;
    const planeWeight = spatial ? load<f64>(weightsOf(component, 2) + <usize>layer * 16) : 1.0;
    for (let line = 0; line < 3; line++) {
      const row = ownIndex(component, 1, line);
      if (row < 0) continue;
      const rowWeight = planeWeight * load<f64>(weightsOf(component, 1) + <usize>line * 16);
      const start = axisAt(component).velocity + <usize>plane * axisAt(2).stride + <usize>row * axisAt(1).stride;
      for (let point = 0; point < 3; point++) {
        const column = ownIndex(component, 0, point);
        if (column < 0) continue;
        const weight = rowWeight * load<f64>(weightsOf(component, 0) + <usize>point * 16);
        const at = start + ((<usize>column) << 3);
        if (spreads) store<f64>(at, load<f64>(at) + weight * amount);
        else sum += weight * load<f64>(at);
      }
    }
  }
  return sum;
}

// @inline
function cornerOf(component: i32): usize {
  const planar =
    axisAt(component).velocity +
    <usize>firstIndex(component, 0) * 8 +
    <usize>firstIndex(component, 1) * axisAt(1).stride;
  return dimension == 3 ? planar + <usize>firstIndex(component, 2) * axisAt(2).stride : planar;
}

// A row of the stencil is a pair and a single value. This weighs one of those over the three rows of a plane.
// @inline
function weighRows(at: usize, row: usize, weights: usize, single: bool): v128 {
  const first = single ? v128.load64_zero(at, 16) : pair(at);
  const second = single ? v128.load64_zero(at + row, 16) : pair(at + row);
  const third = single ? v128.load64_zero(at + 2 * row, 16) : pair(at + 2 * row);
  return add(
    add(times(bothAt(weights), first), times(bothAt(weights + 16), second)),
    times(bothAt(weights + 32), third),
  );
}

// @inline
function weighPlanes(component: i32, corner: usize, single: bool): v128 {
  const row = axisAt(1).stride;
  const rows = weightsOf(component, 1);
  const first = weighRows(corner, row, rows, single);
  if (dimension == 2) return first;
  const plane = axisAt(2).stride;
  const planes = weightsOf(component, 2);
  const second = times(bothAt(planes + 16), weighRows(corner + plane, row, rows, single));
  const third = times(bothAt(planes + 32), weighRows(corner + 2 * plane, row, rows, single));
  return add(add(times(bothAt(planes), first), second), third);
}

// @inline
export function interpolate(component: i32, place: i32): f64 {
  if (place != INSIDE) return transferAtEdge(component, false, 0);
  const corner = cornerOf(component);
  const columns = weightsOf(component, 0);
  const paired = times(f64x2(load<f64>(columns), load<f64>(columns, 16)), weighPlanes(component, corner, false));
  return total(add(paired, times(bothAt(columns + 32), weighPlanes(component, corner, true))));
}

// @inline
function spreadRow(at: usize, weight: usize, paired: v128, single: f64): void {
  v128.store(at, add(pair(at), times(bothAt(weight), paired)));
  store<f64>(at, load<f64>(at, 16) + load<f64>(weight) * single, 16);
}

// @inline
function spreadPlane(component: i32, at: usize, amount: f64): void {
  const columns = weightsOf(component, 0);
  const rows = weightsOf(component, 1);
  const row = axisAt(1).stride;
  const paired = times(both(amount), f64x2(load<f64>(columns), load<f64>(columns, 16)));
  const single = amount * load<f64>(columns, 32);
  spreadRow(at, rows, paired, single);
  spreadRow(at + row, rows + 16, paired, single);
  spreadRow(at + 2 * row, rows + 32, paired, single);
}

// @inline
function spreadComponent(component: i32, place: i32, amount: f64): void {
  if (place != INSIDE) {
    transferAtEdge(component, true, amount);
  } else if (dimension == 2) {
    spreadPlane(component, cornerOf(component), amount);
  } else {
    const corner = cornerOf(component);
    const plane = axisAt(2).stride;
    const planes = weightsOf(component, 2);
    spreadPlane(component, corner, amount * load<f64>(planes));
    spreadPlane(component, corner + plane, amount * load<f64>(planes, 16));
    spreadPlane(component, corner + 2 * plane, amount * load<f64>(planes, 32));
  }
}

/** Adds a vector to the velocity around a marker. */
export function spread(body: Body, point: Point, x: f64, y: f64, z: f64): void {
  const place = locate(body, point);
  if (place == OUTSIDE) return;
  spreadComponent(0, place, x);
  spreadComponent(1, place, y);
  if (dimension == 3) spreadComponent(2, place, z);
}
