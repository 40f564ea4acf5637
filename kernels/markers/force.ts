// Direct forcing: δ = U + ω × r − Ũ at each marker. Spread δ, and add δ/τ to the carried force λ.
import { Body, markerOf, pointOf } from "./body";
import { spread } from "./stencil";

export function forceMarkers(body: Body, duration: f64): void {
  const rate = 1 / duration;
  for (let index = 0; index < body.count; index++) {
    const marker = markerOf(body, index);
    const volume = marker.volume;
    if (volume == 0) continue;
    const point = pointOf(body, index);
    const x = body.markerRadius * point.x;
    const y = body.markerRadius * point.y;
    const z = body.markerRadius * point.z;
    const slipX = body.velocityX + (body.spinY * z - body.spinZ * y) - marker.velocityX;
    const slipY = body.velocityY + (body.spinZ * x - body.spinX * z) - marker.velocityY;
    const slipZ = body.velocityZ + (body.spinX * y - body.spinY * x) - marker.velocityZ;
    marker.carriedX += rate * slipX;
    marker.carriedY += rate * slipY;
    marker.carriedZ += rate * slipZ;
    spread(body, point, volume * slipX, volume * slipY, volume * slipZ);
  }
}
