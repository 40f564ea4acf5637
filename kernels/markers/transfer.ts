// Interpolation from the grid to a marker, and spreading back. A row of a stencil is a pair and a single value.
import { axisAt } from "../block";
import { add, both, pair, times, total } from "../lanes";
import { interpolateAtEdge, spreadAtEdge } from "./edge";
import { firstIndex, INSIDE, OUTSIDE, weightOf } from "./stencil";

// @inline
function cornerOf(stencil: usize, component: i32, spatial: bool): usize {
  const inRow = axisAt(component).velocity + <usize>firstIndex(stencil, component, 0) * 8;
  const inPlane = inRow + <usize>firstIndex(stencil, component, 1) * axisAt(1).stride;
  return spatial ? inPlane + <usize>firstIndex(stencil, component, 2) * axisAt(2).stride : inPlane;
}

// @inline
function pairedWeights(stencil: usize, component: i32): v128 {
  return v128.shuffle<f64>(weightOf(stencil, component, 0, 0), weightOf(stencil, component, 0, 1), 0, 2);
}

/** The weighted sum over one plane of the stencil, left in two lanes. */
// @inline
function weighPlane(at: usize, row: usize, first: v128, second: v128, third: v128, paired: v128, single: v128): v128 {
  const middle = at + row;
  const last = middle + row;
  const pairs = add(add(times(first, pair(at)), times(second, pair(middle))), times(third, pair(last)));
  const outer = add(times(first, v128.load64_zero(at, 16)), times(third, v128.load64_zero(last, 16)));
  return add(times(paired, pairs), times(single, add(outer, times(second, v128.load64_zero(middle, 16)))));
}

// @inline
export function interpolate(stencil: usize, component: i32, place: i32, spatial: bool): f64 {
  if (place != INSIDE) return interpolateAtEdge(stencil, component);
  const at = cornerOf(stencil, component, spatial);
  const row = axisAt(1).stride;
  const first = weightOf(stencil, component, 1, 0);
  const second = weightOf(stencil, component, 1, 1);
  const third = weightOf(stencil, component, 1, 2);
  const paired = pairedWeights(stencil, component);
  const single = weightOf(stencil, component, 0, 2);
  const low = weighPlane(at, row, first, second, third, paired, single);
  if (!spatial) return total(low);
  const plane = axisAt(2).stride;
  let sum = times(weightOf(stencil, component, 2, 0), low);
  sum = add(
    sum,
    times(weightOf(stencil, component, 2, 1), weighPlane(at + plane, row, first, second, third, paired, single)),
  );
  sum = add(
    sum,
    times(weightOf(stencil, component, 2, 2), weighPlane(at + 2 * plane, row, first, second, third, paired, single)),
  );
  return total(sum);
}

// @inline
function spreadRow(at: usize, weight: v128, paired: v128, single: v128): void {
  const two = add(pair(at), times(weight, paired));
  const one = add(v128.load64_zero(at, 16), times(weight, single));
  v128.store(at, two);
  store<f64>(at, f64x2.extract_lane(one, 0), 16);
}

// @inline
function spreadPlane(
  at: usize,
  row: usize,
  first: v128,
  second: v128,
  third: v128,
  paired: v128,
  single: v128,
  factor: v128,
): void {
  const pairs = times(factor, paired);
  const singles = times(factor, single);
  spreadRow(at, first, pairs, singles);
  spreadRow(at + row, second, pairs, singles);
  spreadRow(at + 2 * row, third, pairs, singles);
}

// @inline
function spreadComponent(stencil: usize, component: i32, amount: f64, spatial: bool): void {
  const at = cornerOf(stencil, component, spatial);
  const row = axisAt(1).stride;
  const plane = axisAt(2).stride;
  const first = weightOf(stencil, component, 1, 0);
  const second = weightOf(stencil, component, 1, 1);
  const third = weightOf(stencil, component, 1, 2);
  const paired = times(both(amount), pairedWeights(stencil, component));
  const single = times(both(amount), weightOf(stencil, component, 0, 2));
  spreadPlane(at, row, first, second, third, paired, single, spatial ? weightOf(stencil, component, 2, 0) : both(1));
  if (!spatial) return;
  spreadPlane(at + plane, row, first, second, third, paired, single, weightOf(stencil, component, 2, 1));
  spreadPlane(at + 2 * plane, row, first, second, third, paired, single, weightOf(stencil, component, 2, 2));
}

/** Adds a vector to the velocity around a marker. */
// @inline
export function spread(stencil: usize, place: i32, x: f64, y: f64, z: f64, spatial: bool): void {
  if (place == INSIDE) {
    spreadComponent(stencil, 0, x, spatial);
    spreadComponent(stencil, 1, y, spatial);
    if (spatial) spreadComponent(stencil, 2, z, spatial);
  } else if (place != OUTSIDE) {
    spreadAtEdge(stencil, 0, x);
    spreadAtEdge(stencil, 1, y);
    if (spatial) spreadAtEdge(stencil, 2, z);
  }
}
