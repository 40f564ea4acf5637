// Solid fractions as profiles of the signed distance d, with w for the profile's width.
import { add, both, subtract, times } from "../lanes";
import { Body, rotationOf } from "../shapes/body";
import { distanceTo, KernelShape, lengthOf } from "../shapes/kernel-shape";
import { Patch, rowOf, staggerOf } from "./patch";

/** 1 where d < −w. */
export const STEP = 0;
/** ½ − d/w. For a plain sphere (r² − R²)/2R stands for d, as in markers/solid-fraction.ts. */
const RAMP = 1;
/** ½ − ½ sin(πd/w) */
export const SINE = 2;
/** ½ − ½ tanh(d/w), cut off at 4w. */
export const TANH = 3;
/** 1 on every face of a cell whose centre has d < −w. */
export const COLOUR = 4;

// @inline
function clamped(value: v128, limit: f64): v128 {
  return f64x2.pmin(f64x2.pmax(value, both(-limit)), both(limit));
}

// @inline
function horner(square: v128, first: f64, rest: v128): v128 {
  return add(both(first), times(square, rest));
}

/** Taylor's series, to 4 · 10⁻⁶ within a quarter turn. */
// @inline
function sineOf(angle: v128): v128 {
  const square = times(angle, angle);
  const tail = horner(square, 1.0 / 120, horner(square, -1.0 / 5040, both(1.0 / 362880)));
  return times(angle, horner(square, 1, horner(square, -1.0 / 6, tail)));
}

/** Lambert's continued fraction, to 2 · 10⁻⁵ up to 4. */
// @inline
function tanhOf(value: v128): v128 {
  const square = times(value, value);
  const above = horner(square, 135135, horner(square, 17325, horner(square, 378, both(1))));
  return f64x2.div(times(value, above), horner(square, 135135, horner(square, 62370, horner(square, 3150, both(28)))));
}

/** A function that falls from 1 to −1 across the surface is 2φ − 1. This is its negative. */
// @inline
function rise(profile: i32, distance: v128, width: f64): v128 {
  const scaled = times(distance, both(1 / width));
  if (profile == RAMP) return clamped(add(scaled, scaled), 1);
  if (profile == SINE) return sineOf(times(both(Math.PI), clamped(scaled, 0.5)));
  if (profile == TANH) return tanhOf(clamped(scaled, 4));
  return v128.bitselect(both(-1), both(1), f64x2.lt(distance, both(-width)));
}

// @inline
export function distanceOf(body: Body, x: v128, y: f64, z: f64): v128 {
  if (!body.shape) return subtract(lengthOf(x, both(y), both(z)), both(body.radius));
  return distanceTo(changetype<KernelShape>(body.shape), rotationOf(body), x, both(y), both(z));
}

/** The distance that decides the fraction at a component's points, given their arms. */
// @inline
export function pointDistance(body: Body, component: i32, profile: i32, grown: f64, x: v128, y: f64, z: f64): v128 {
  if (profile != COLOUR) return subtract(distanceOf(body, x, y, z), both(grown));
  const halfX = both(component == 0 ? 0.5 : 0);
  const halfY = component == 1 ? 0.5 : 0;
  const halfZ = component == 2 ? 0.5 : 0;
  const behind = distanceOf(body, subtract(x, halfX), y - halfY, z - halfZ);
  return f64x2.pmin(behind, distanceOf(body, add(x, halfX), y + halfY, z + halfZ));
}

// @inline
function paintLayer(
  body: Body,
  patch: Patch,
  component: i32,
  profile: i32,
  width: f64,
  grown: f64,
  deepest: f64,
): void {
  const layer = patch.fractions + <usize>(component % 3) * patch.layerBytes;
  // Dividing by the far value makes φ exactly 0 and 1 beyond the profile.
  const far = rise(profile, both(1e9), width);
  for (let plane = 0; plane < patch.sizeZ; plane++) {
    const z = <f64>(patch.firstZ + plane) + staggerOf(component, 2) - body.aimZ;
    for (let row = 0; row < patch.sizeY; row++) {
      const y = <f64>(patch.firstY + row) + staggerOf(component, 1) - body.aimY;
      let places = add(both(<f64>patch.firstX + staggerOf(component, 0)), f64x2(0, 1));
      for (let at = layer + rowOf(patch, row, plane), end = at + <usize>patch.sizeX * 8; at < end; at += 16) {
        let distance = pointDistance(body, component, profile, grown, subtract(places, both(body.aimX)), y, z);
        if (profile == RAMP && !body.shape)
          distance = add(distance, times(times(distance, distance), both(0.5 / body.radius)));
        const fraction = subtract(both(0.5), times(both(0.5), f64x2.div(rise(profile, distance, width), far)));
        v128.store(at, v128.andnot(fraction, f64x2.lt(distance, both(-deepest))));
        places = add(places, both(2));
      }
    }
  }
}

/**
 * Fills one layer of a framed patch; centres take the first. The surface has advanced by `grown` cells, and the solid
 * is hollow below the depth `deepest`.
 */
export function paintPatch(
  body: Body,
  patch: Patch,
  component: i32,
  profile: i32,
  width: f64,
  grown: f64,
  deepest: f64,
): void {
  if (profile == STEP) paintLayer(body, patch, component, STEP, width, grown, deepest);
  else if (profile == RAMP) paintLayer(body, patch, component, RAMP, width, grown, deepest);
  else if (profile == SINE) paintLayer(body, patch, component, SINE, width, grown, deepest);
  else if (profile == TANH) paintLayer(body, patch, component, TANH, width, grown, deepest);
  else paintLayer(body, patch, component, COLOUR, width, grown, deepest);
}
