// The wall as a grid node sees it. A node holds the mean of the flow, and of the rigid motion B inside the body, under
// a hat that reaches one cell along the wall's normal. At the signed distance d, with v = u − B and G = ∇p − g + DB/Dt,
//
//   μ Dv/Dt = −m G + ν (∇²v − σ v)
//
// Under the hat, a step at the wall becomes α(d), the profile y becomes R₁(d), and y²/2 becomes R₂(d). σ and m make the
// grid's own second difference exact for both profiles, with δ² over the spacing n that the grid has along the normal:
//
//   σ = δ²R₁ / R₁          m = δ²R₂ − σ R₂
//
// μ is the mean of min(m/α, 1), which is right without viscosity, and 1 − (1 − m)³. That gives a flat wall the
// impulse and the damping of Stokes's oscillating layer, from 0.3 cells up.
//
// Without the hat, σ and m are Shortley and Weller's weights. With it they are smooth in d, so a body crosses the grid
// without jolts. From d = −1 inwards σ is infinite, and from d = 1 + n outwards the equation is the fluid's.
import { add, both, subtract, times } from "../lanes";

/** At this depth σ is so large that the node is solid to round-off. */
export const SOLID = -0.9999999;

/** A distance that no wall reaches. */
export const FAR = 4.0;

/** Its numbers at two nodes. */
@unmanaged
export class Closure {
  /** σ */
  drag: v128;
  /** 1 − m */
  taken: v128;
  /** μ */
  mass: v128;
}

/** The hat's height. */
// @inline
function heightAt(distance: v128): v128 {
  return f64x2.pmax(subtract(both(1), f64x2.abs(distance)), both(0));
}

/** R₁ − d, which is exactly 0 in open fluid. */
// @inline
function linearExcess(inside: v128, cube: v128): v128 {
  return subtract(times(cube, both(1.0 / 6)), inside);
}

/** d²/2 + 1/12 − R₂, likewise. */
// @inline
function quadraticLack(inside: v128, fourth: v128): v128 {
  const outside = times(fourth, both(1.0 / 24));
  const within = add(subtract(both(1.0 / 12), outside), times(both(0.5), times(inside, inside)));
  return v128.bitselect(within, outside, f64x2.lt(inside, both(0)));
}

/** Fills a Closure, for n² as given. Returns 1 − α. */
export function close(result: Closure, given: v128, squaredSpacing: v128): v128 {
  const one = both(1);
  const spacing = f64x2.sqrt(squaredSpacing);
  const curvature = f64x2.div(one, squaredSpacing);
  const zero = both(0);
  const distance = f64x2.pmax(given, both(SOLID));
  const below = subtract(distance, spacing);
  const above = add(distance, spacing);
  const low = heightAt(below);
  const lowCube = times(times(low, low), low);
  const lowInside = f64x2.pmin(below, zero);
  const high = heightAt(above);
  const highCube = times(times(high, high), high);
  const highInside = f64x2.pmin(above, zero);
  const linear = linearExcess(add(lowInside, highInside), add(lowCube, highCube));
  const quadratic = add(
    quadraticLack(lowInside, times(lowCube, low)),
    quadraticLack(highInside, times(highCube, high)),
  );

  const height = heightAt(distance);
  const square = times(height, height);
  const inside = f64x2.pmin(distance, zero);
  const isInside = f64x2.lt(distance, zero);
  const sixth = times(times(square, height), both(1.0 / 6));
  const excess = subtract(sixth, inside);
  const tail = times(times(square, square), both(1.0 / 24));
  const parabola = add(times(both(0.5), times(distance, distance)), both(1.0 / 12));
  const second = v128.bitselect(tail, subtract(parabola, tail), isInside);
  const lack = v128.bitselect(subtract(parabola, tail), tail, isInside);
  const drag = f64x2.div(
    times(curvature, subtract(linear, add(excess, excess))),
    add(subtract(distance, inside), sixth),
  );
  const drive = subtract(subtract(one, times(curvature, subtract(quadratic, add(lack, lack)))), times(drag, second));
  const half = times(square, both(0.5));
  const fluid = v128.bitselect(half, subtract(one, half), isInside);
  const inviscid = f64x2.pmin(f64x2.div(drive, fluid), one);
  result.drag = drag;
  const taken = subtract(one, drive);
  result.taken = taken;
  result.mass = times(both(0.5), add(inviscid, subtract(one, times(times(taken, taken), taken))));
  return subtract(one, fluid);
}
