// The start of a stage for a body's markers: where they stand, and which of them act.
import { axisAt, dimension } from "../block";
import { add, both, bothAt, numberAt, pair, subtract, times, total } from "../lanes";
import { setRotation } from "../shapes/aim";
import { Body, isCutAlong, markerOf, pointOf, rotationOf } from "../shapes/body";
import { distanceTo, Figure, lengthOf } from "../shapes/figure";
import { stencilReach } from "./stencil";

const NEIGHBOUR_ROTATION = memory.data(9 * 8, 16);

// @inline
function switchOff(body: Body, index: i32): void {
  // λ and ΔV lie side by side.
  const marker = changetype<usize>(markerOf(body, index));
  v128.store(marker, both(0));
  v128.store(marker, both(0), 16);
}

/** Switches off the markers whose point p has p · (x, y, z) above the limit. */
function switchOffCap(body: Body, x: f64, y: f64, z: f64, limit: f64): void {
  if (limit > 0 && limit * limit >= x * x + y * y + z * z) return;
  const planar = f64x2(x, y);
  for (let index = 0; index < body.count; index++) {
    const point = pointOf(body, index);
    if (total(times(pair(changetype<usize>(point)), planar)) + point.z * z > limit) switchOff(body, index);
  }
}

// @inline
function switchOffAtFaces(body: Body, index: i32, centre: f64): void {
  const isCut = isCutAlong(body, index);
  if (index >= dimension || (axisAt(index).periodic && !isCut)) return;
  // An obstacle has to seal against the face.
  const reach = isCut ? 0 : stencilReach();
  const x = index == 0 ? body.markerRadius : 0;
  const y = index == 1 ? body.markerRadius : 0;
  const z = index == 2 ? body.markerRadius : 0;
  switchOffCap(body, -x, -y, -z, centre - reach);
  switchOffCap(body, x, y, z, <f64>axisAt(index).boxCells - reach - centre);
}

// @inline
function armsOf(body: Body, point: usize, neighbour: usize, axis: usize): v128 {
  const along = f64x2(load<f64>(point + 8 * axis), load<f64>(point + 8 * axis, 32));
  return subtract(times(both(body.markerRadius), along), bothAt(neighbour + 8 * axis));
}

/** Switches off the markers that are nearer than `reach` to a figure, or with none to the neighbour's centre. */
function switchOffNear(body: Body, neighbour: usize, figure: usize, reach: f64): void {
  for (let index = 0; index < body.count; index += 2) {
    const point = changetype<usize>(pointOf(body, index));
    const x = armsOf(body, point, neighbour, 0);
    const y = armsOf(body, point, neighbour, 1);
    const z = armsOf(body, point, neighbour, 2);
    // Past an odd count, the second lane repeats the first.
    const isPair = index + 1 < body.count;
    const u = isPair ? x : v128.shuffle<f64>(x, x, 0, 0);
    const v = isPair ? y : v128.shuffle<f64>(y, y, 0, 0);
    const w = isPair ? z : v128.shuffle<f64>(z, z, 0, 0);
    const distances = figure ? distanceTo(changetype<Figure>(figure), NEIGHBOUR_ROTATION, u, v, w) : lengthOf(u, v, w);
    if (f64x2.extract_lane(distances, 0) < reach) switchOff(body, index);
    if (isPair && f64x2.extract_lane(distances, 1) < reach) switchOff(body, index + 1);
  }
}

function turnPoints(body: Body): void {
  const rotation = rotationOf(body);
  const first = f64x2(numberAt(rotation, 0), numberAt(rotation, 3));
  const second = f64x2(numberAt(rotation, 1), numberAt(rotation, 4));
  const third = f64x2(numberAt(rotation, 2), numberAt(rotation, 5));
  for (let index = 0, from = body.uprightPoints; index < body.count; index++, from += 32) {
    const point = pointOf(body, index);
    const planar = add(
      add(times(first, bothAt(from)), times(second, bothAt(from + 8))),
      times(third, bothAt(from + 16)),
    );
    v128.store(changetype<usize>(point), planar);
    point.z = total(times(pair(rotation + 48), pair(from))) + numberAt(rotation, 8) * numberAt(from, 2);
    point.share = numberAt(from, 3);
  }
}

/**
 * Puts the markers where the body is aimed. A marker is switched off if its stencil would reach a face of the box, or
 * if it is near another body, whose markers it would fight. `neighbours` are the slots of src/coupling/neighbours.ts,
 * and `figures` has the address of each kind's Figure.
 */
export function placeMarkers(body: Body, neighbours: usize, slots: i32, figures: usize, clearance: f64): void {
  if (body.uprightPoints) turnPoints(body);
  for (let index = 0; index < body.count; index++)
    markerOf(body, index).volume = body.shellVolume * pointOf(body, index).share;
  switchOffAtFaces(body, 0, body.aimX);
  switchOffAtFaces(body, 1, body.aimY);
  switchOffAtFaces(body, 2, body.aimZ);
  const radius = body.markerRadius;
  for (let at = neighbours, end = at + <usize>slots * 32; at < end; at += 32) {
    const x = numberAt(at, 0);
    const y = numberAt(at, 1);
    const z = numberAt(at, 2);
    const size = numberAt(at, 3);
    const reach = size + clearance;
    if (size < 0) {
      setRotation(NEIGHBOUR_ROTATION, numberAt(at, 4), numberAt(at, 5), numberAt(at, 6), numberAt(at, 7));
      switchOffNear(body, at, load<u32>(figures + <usize>(-1 - size) * 4), clearance);
      at += 32;
    } else if (body.isRound) {
      // |radius · p − centre| < reach, solved for p · centre.
      switchOffCap(body, x, y, z, (radius * radius + x * x + y * y + z * z - reach * reach) / (2 * radius));
    } else {
      switchOffNear(body, at, 0, reach);
    }
  }
}
