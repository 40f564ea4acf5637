// The start of a stage for a body's markers: where they stand, and which of them act.
import { axisAt, dimension } from "../block";
import { both, numberAt, pair, times, total } from "../lanes";
import { Body, markerOf, pointOf } from "./body";

/** How far a stencil reaches, in cells. */
const REACH = 1.5;

// The blocks that hold a body are chosen with one cell to spare.
// @inline
function withinOneCell(shift: f64): f64 {
  return max(-1.0, min(1.0, shift));
}

/** Switches off the markers whose unit vector p has p · (x, y, z) above the limit: a cap of the shell. */
function switchOffCap(body: Body, x: f64, y: f64, z: f64, limit: f64): void {
  if (limit > 0 && limit * limit >= x * x + y * y + z * z) return;
  const planar = f64x2(x, y);
  for (let index = 0; index < body.count; index++) {
    const point = pointOf(body, index);
    if (total(times(pair(changetype<usize>(point)), planar)) + point.z * z <= limit) continue;
    // λ and ΔV lie side by side.
    const marker = changetype<usize>(markerOf(body, index));
    v128.store(marker, both(0));
    v128.store(marker, both(0), 16);
  }
}

// @inline
function switchOffAtFaces(body: Body, index: i32, centre: f64): void {
  if (index >= dimension || axisAt(index).periodic) return;
  const x = index == 0 ? body.markerRadius : 0;
  const y = index == 1 ? body.markerRadius : 0;
  const z = index == 2 ? body.markerRadius : 0;
  switchOffCap(body, -x, -y, -z, centre - REACH);
  switchOffCap(body, x, y, z, <f64>axisAt(index).boxCells - REACH - centre);
}

/**
 * Centres the markers where the body will be at the end of the stage (`travel` is the stage's length over h).
 * A marker is switched off if its stencil would reach a face of the box, or if it lies in one of the `neighbours`:
 * spheres given as x, y and z from the body's centre, and a radius. There it would fight another body's markers.
 */
export function placeMarkers(body: Body, travel: f64, neighbours: usize, neighbourCount: i32): void {
  body.shellX = body.x + withinOneCell(travel * body.velocityX);
  body.shellY = body.y + withinOneCell(travel * body.velocityY);
  body.shellZ = body.z + withinOneCell(travel * body.velocityZ);
  for (let index = 0; index < body.count; index++)
    markerOf(body, index).volume = body.shellVolume * pointOf(body, index).share;
  switchOffAtFaces(body, 0, body.shellX);
  switchOffAtFaces(body, 1, body.shellY);
  switchOffAtFaces(body, 2, body.shellZ);
  const radius = body.markerRadius;
  for (let index = 0; index < 4 * neighbourCount; index += 4) {
    const x = numberAt(neighbours, index);
    const y = numberAt(neighbours, index + 1);
    const z = numberAt(neighbours, index + 2);
    const reach = numberAt(neighbours, index + 3);
    // |radius · p − centre| < reach, solved for p · centre.
    switchOffCap(body, x, y, z, (radius * radius + x * x + y * y + z * z - reach * reach) / (2 * radius));
  }
}
