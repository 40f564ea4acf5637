// The start of a stage for a body's markers: where they stand, which of them act, and the force they carry.
import { axisAt, dimension } from "../block";
import { Body, markerOf, pointOf } from "./body";
import { spread } from "./stencil";

/** How far a stencil reaches, in cells. */
const REACH = 1.5;

// @inline
function reachesFace(index: i32, position: f64, margin: f64): bool {
  const axis = axisAt(index);
  return !axis.periodic && (position < margin || position > <f64>axis.boxCells - margin);
}

// @inline
function reachesAnyFace(x: f64, y: f64, z: f64, margin: f64): bool {
  return reachesFace(0, x, margin) || reachesFace(1, y, margin) || (dimension == 3 && reachesFace(2, z, margin));
}

// The blocks that hold a body are chosen with one cell to spare.
// @inline
function withinOneCell(shift: f64): f64 {
  return max(-1.0, min(1.0, shift));
}

/**
 * Centres the markers where the body will be at the end of the stage (`travel` is the stage's length over h).
 * A marker whose stencil would reach a face of the box is switched off.
 */
export function placeMarkers(body: Body, travel: f64): void {
  body.shellX = body.x + withinOneCell(travel * body.velocityX);
  body.shellY = body.y + withinOneCell(travel * body.velocityY);
  body.shellZ = body.z + withinOneCell(travel * body.velocityZ);
  const radius = body.markerRadius;
  const nearFace = reachesAnyFace(body.shellX, body.shellY, body.shellZ, radius + REACH);
  for (let index = 0; index < body.count; index++) {
    const point = pointOf(body, index);
    const marker = markerOf(body, index);
    const off =
      nearFace &&
      reachesAnyFace(
        body.shellX + radius * point.x,
        body.shellY + radius * point.y,
        body.shellZ + radius * point.z,
        REACH,
      );
    marker.volume = off ? 0 : body.shellVolume * point.share;
    marker.carries = off ? 0 : 1;
    if (off) marker.carriedX = marker.carriedY = marker.carriedZ = 0;
  }
}

/** Spreads τλ. */
export function spreadCarried(body: Body, duration: f64): void {
  for (let index = 0; index < body.count; index++) {
    const marker = markerOf(body, index);
    if (marker.carries == 0) continue;
    const factor = duration * marker.volume;
    spread(body, pointOf(body, index), factor * marker.carriedX, factor * marker.carriedY, factor * marker.carriedZ);
  }
}
