// The forces that markers put on the fluid: τλ, carried from the stage before, and then the direct forcing
// δ = U + ω × r − Ũ, of which δ/τ is added to λ.
import { dimension } from "../block";
import { add, both, pair, subtract, times } from "../lanes";
import { Body, Marker, markerOf, pointOf } from "../shapes/body";
import { prefetchCells } from "./prefetch";
import { BATCH, locate, stencilOf, weighBatch } from "./stencil";
import { spread } from "./transfer";

// @inline
function spreadAll(body: Body, offset: usize, factor: f64, spatial: bool): void {
  for (let first = 0; first < body.count; first += BATCH) {
    const count = weighBatch(body, first);
    for (let index = 0; index < count; index++) {
      const marker = markerOf(body, first + index);
      if (marker.volume == 0) continue;
      const vector = changetype<usize>(marker) + offset;
      const scale = factor * marker.volume;
      const stencil = stencilOf(index);
      const place = locate(stencil, spatial);
      spread(
        stencil,
        place,
        scale * load<f64>(vector),
        scale * load<f64>(vector, 8),
        scale * load<f64>(vector, 16),
        spatial,
      );
    }
  }
}

/** Spreads factor · ΔV times the vector at this offset in each Marker. */
function spreadMarkers(body: Body, offset: usize, factor: f64): void {
  prefetchCells(body);
  if (dimension == 3) spreadAll(body, offset, factor, true);
  else spreadAll(body, offset, factor, false);
}

export function spreadCarried(body: Body, duration: f64): void {
  spreadMarkers(body, offsetof<Marker>("carriedX"), duration);
}

/** Leaves δ in the place of Ũ. */
export function forceMarkers(body: Body, duration: f64): void {
  const rate = 1 / duration;
  for (let index = 0; index < body.count; index++) {
    const marker = markerOf(body, index);
    if (marker.volume == 0) continue;
    const point = pointOf(body, index);
    const x = body.markerRadius * point.x;
    const y = body.markerRadius * point.y;
    const z = body.markerRadius * point.z;
    const planar = f64x2(
      body.velocityX + (body.spinY * z - body.spinZ * y),
      body.velocityY + (body.spinZ * x - body.spinX * z),
    );
    const slipZ = body.velocityZ + (body.spinX * y - body.spinY * x) - marker.velocityZ;
    const carried = changetype<usize>(marker);
    const slip = subtract(planar, pair(carried + 32));
    v128.store(carried, slip, 32);
    v128.store(carried, add(pair(carried), times(both(rate), slip)));
    marker.velocityZ = slipZ;
    marker.carriedZ += rate * slipZ;
  }
  spreadMarkers(body, offsetof<Marker>("velocityX"), 1);
}
