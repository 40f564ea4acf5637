// What a body's equation of motion needs from its markers.
import { dimension } from "../block";
import { add, both, pair, times } from "../lanes";
import { addWithMoment, Body, markerOf, pointOf } from "./body";
import { interpolate, locate, OUTSIDE } from "./stencil";

/**
 * Sets each marker's Ũ to this block's part, and adds Σ ŨΔV and its moment to `sums`.
 * Writes to `range` the first marker that the block touches and the one after the last.
 */
export function interpolateMarkers(body: Body, sums: usize, range: usize): void {
  let first = body.count;
  let end = 0;
  for (let index = 0; index < body.count; index++) {
    const point = pointOf(body, index);
    const marker = markerOf(body, index);
    const place = marker.volume == 0 ? OUTSIDE : locate(body, point);
    if (place == OUTSIDE) {
      marker.velocityX = marker.velocityY = marker.velocityZ = 0;
      continue;
    }
    first = min(first, index);
    end = index + 1;
    const x = interpolate(0, place);
    const y = interpolate(1, place);
    const z = dimension == 3 ? interpolate(2, place) : 0.0;
    marker.velocityX = x;
    marker.velocityY = y;
    marker.velocityZ = z;
    const radius = body.markerRadius;
    const volume = marker.volume;
    addWithMoment(sums, radius * point.x, radius * point.y, radius * point.z, volume * x, volume * y, volume * z);
  }
  v128.store(range, f64x2(<f64>min(first, end), <f64>end));
}

// @inline
function addPair(address: usize, volume: f64, first: f64, second: f64): void {
  v128.store(address, add(pair(address), times(both(volume), f64x2(first, second))));
}

/**
 * Adds −Σ τλΔV and its moment to `sums`, and to `moments` those of the markers that are switched on:
 * ΣΔV times 1, x, y, z, xx, yy, zz, xy, xz and yz.
 */
export function sumShell(body: Body, duration: f64, sums: usize, moments: usize): void {
  for (let index = 0; index < body.count; index++) {
    const point = pointOf(body, index);
    const marker = markerOf(body, index);
    const x = body.markerRadius * point.x;
    const y = body.markerRadius * point.y;
    const z = body.markerRadius * point.z;
    const volume = marker.volume;
    const factor = -duration * volume;
    addWithMoment(sums, x, y, z, factor * marker.carriedX, factor * marker.carriedY, factor * marker.carriedZ);
    addPair(moments, volume, 1, x);
    addPair(moments + 16, volume, y, z);
    addPair(moments + 32, volume, x * x, y * y);
    addPair(moments + 48, volume, z * z, x * y);
    addPair(moments + 64, volume, x * z, y * z);
  }
}
