// What a body's equation of motion needs from its markers.
import { dimension } from "../block";
import { add, addTo, both, bothAt, pair, subtract, swapped, times } from "../lanes";
import { Body, markerOf, pointOf } from "../shapes/body";
import { prefetchCells } from "./prefetch";
import { BATCH, locate, OUTSIDE, stencilOf, weighBatch } from "./stencil";
import { interpolate } from "./transfer";

// @inline
function interpolateAll(body: Body, range: usize, spatial: bool): void {
  let firstTouched = body.count;
  let endTouched = 0;
  for (let first = 0; first < body.count; first += BATCH) {
    const count = weighBatch(body, first);
    for (let index = 0; index < count; index++) {
      const marker = markerOf(body, first + index);
      const stencil = stencilOf(index);
      const place = marker.volume == 0 ? OUTSIDE : locate(stencil, spatial);
      if (place == OUTSIDE) {
        marker.velocityX = marker.velocityY = marker.velocityZ = 0;
        continue;
      }
      firstTouched = min(firstTouched, first + index);
      endTouched = first + index + 1;
      marker.velocityX = interpolate(stencil, 0, place, spatial);
      marker.velocityY = interpolate(stencil, 1, place, spatial);
      if (spatial) marker.velocityZ = interpolate(stencil, 2, place, spatial);
    }
  }
  v128.store(range, f64x2(<f64>min(firstTouched, endTouched), <f64>endTouched));
}

/** Sets each marker's Ũ to this block's part. Writes to `range` the first marker that has one, and the end of those. */
export function interpolateMarkers(body: Body, range: usize): void {
  prefetchCells(body);
  if (dimension == 3) interpolateAll(body, range, true);
  else interpolateAll(body, range, false);
}

/** Adds Σ (Ũ − carriedFactor · λ) ΔV and its moment to six `sums`. */
export function sumMarkers(body: Body, carriedFactor: f64, sums: usize): void {
  const factor = both(carriedFactor);
  // With f the summand and p the unit arm: Σ (fx, fy), Σ fz, Σ pz (fx, fy), Σ fz (px, py) and Σ (px fy, py fx).
  let planar = both(0);
  let axial = both(0);
  let raised = both(0);
  let tilting = both(0);
  let turning = both(0);
  for (let index = 0; index < body.count; index++) {
    const point = changetype<usize>(pointOf(body, index));
    const marker = changetype<usize>(markerOf(body, index));
    const volume = bothAt(marker + 24);
    const inPlane = times(volume, subtract(pair(marker + 32), times(factor, pair(marker))));
    const alongZ = times(volume, subtract(bothAt(marker + 48), times(factor, bothAt(marker + 16))));
    planar = add(planar, inPlane);
    axial = add(axial, alongZ);
    raised = add(raised, times(bothAt(point + 16), inPlane));
    tilting = add(tilting, times(pair(point), alongZ));
    turning = add(turning, times(pair(point), swapped(inPlane)));
  }
  const radius = body.markerRadius;
  const crossed = subtract(tilting, raised);
  v128.store(sums, add(pair(sums), planar));
  addTo(sums, 2, f64x2.extract_lane(axial, 0));
  addTo(sums, 3, radius * f64x2.extract_lane(crossed, 1));
  addTo(sums, 4, -radius * f64x2.extract_lane(crossed, 0));
  addTo(sums, 5, radius * (f64x2.extract_lane(turning, 0) - f64x2.extract_lane(turning, 1)));
}

/** Writes the moments of the markers that are switched on: Σ ΔV times 1, x, y, z, xx, yy, zz, xy, xz and yz. */
export function sumShell(body: Body, moments: usize): void {
  const radius = both(body.markerRadius);
  let volume = both(0);
  let planar = both(0);
  let axial = both(0);
  let squares = both(0);
  let axialSquare = both(0);
  let crossed = both(0);
  let raised = both(0);
  for (let index = 0; index < body.count; index++) {
    const point = changetype<usize>(pointOf(body, index));
    const weight = bothAt(changetype<usize>(markerOf(body, index)) + 24);
    const arm = times(radius, pair(point));
    const height = times(radius, bothAt(point + 16));
    const weighted = times(weight, arm);
    volume = add(volume, weight);
    planar = add(planar, weighted);
    axial = add(axial, times(weight, height));
    squares = add(squares, times(weighted, arm));
    axialSquare = add(axialSquare, times(times(weight, height), height));
    crossed = add(crossed, times(weighted, swapped(arm)));
    raised = add(raised, times(weighted, height));
  }
  // Each store overwrites the spare lane of the one before.
  v128.store(moments, volume);
  v128.store(moments, planar, 8);
  v128.store(moments, axial, 24);
  v128.store(moments, squares, 32);
  v128.store(moments, axialSquare, 48);
  v128.store(moments, crossed, 56);
  v128.store(moments, raised, 64);
}
