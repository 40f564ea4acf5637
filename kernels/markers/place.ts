// The start of a stage for a body's markers: where they stand, and which of them act.
import { axisAt, dimension } from "../block";
import { add, both, bothAt, numberAt, pair, subtract, times, total } from "../lanes";
import { setRotation } from "../shapes/aim";
import { Body, isCutAlong, markerOf, pointOf, rotationOf } from "../shapes/body";
import { distanceTo, KernelShape, lengthOf, TIE } from "../shapes/kernel-shape";
import { stencilReach } from "./stencil";

// The slots, and the bits of a Meeting, of src/physics/coupling/neighbours.ts.
const SLOT_BYTES: usize = 40;
const YIELDS = 1;
const BURIES = 2;
const LOSES_TIES = 4;
const VENTS = 8;

/** In place of the share of λ that a marker keeps. */
const OFF: f64 = -1;

const NEIGHBOUR_ROTATION = memory.data(9 * 8, 16);
const OWN_ROTATION = memory.data(9 * 8, 16);

/** Of the present body's markers that have yielded and stay on, once for each time that they did. */
let yieldingVolume: f64 = 0;

/** Whether a neighbour that moves with it has buried any. */
let hasJoint = false;

/** Lets a marker keep this share of its λ, or switches it off. */
// @inline
function weaken(body: Body, index: i32, kept: f64): void {
  // λ and ΔV lie side by side.
  const marker = changetype<usize>(markerOf(body, index));
  if (kept >= 0) yieldingVolume += markerOf(body, index).volume;
  v128.store(marker, kept < 0 ? both(0) : times(both(kept), pair(marker)));
  v128.store(marker + 16, kept < 0 ? both(0) : times(f64x2(kept, 1), pair(marker + 16)));
}

/** Weakens the markers whose point p has p · (x, y, z) above the limit. */
function weakenCap(body: Body, x: f64, y: f64, z: f64, limit: f64, kept: f64): void {
  if (limit > 0 && limit * limit >= x * x + y * y + z * z) return;
  const planar = f64x2(x, y);
  for (let index = 0; index < body.count; index++) {
    const point = pointOf(body, index);
    if (total(times(pair(changetype<usize>(point)), planar)) + point.z * z > limit) weaken(body, index, kept);
  }
}

/** The face lies `distance` from the body's aim, in the direction `sign`. */
function meetFace(body: Body, index: i32, sign: f64, distance: f64, kept: f64): void {
  const x = index == 0 ? sign * body.markerRadius : 0;
  const y = index == 1 ? sign * body.markerRadius : 0;
  const z = index == 2 ? sign * body.markerRadius : 0;
  weakenCap(body, x, y, z, distance, OFF);
  // An obstacle has to seal against the face.
  if (!isCutAlong(body, index)) weakenCap(body, x, y, z, distance - stencilReach(), kept);
}

// @inline
function meetFaces(body: Body, index: i32, centre: f64, kept: f64, shutFaces: i32): void {
  if (index >= dimension || (axisAt(index).periodic && !isCutAlong(body, index))) return;
  meetFace(body, index, -1, centre, shutFaces & (1 << (2 * index)) ? kept : OFF);
  meetFace(body, index, 1, <f64>axisAt(index).boxCells - centre, shutFaces & (2 << (2 * index)) ? kept : OFF);
}

/** Of the marker at `index` and the next along an axis. Past an odd count, the second lane repeats the first. */
// @inline
function armsOf(body: Body, index: i32, axis: usize): v128 {
  const at = changetype<usize>(pointOf(body, index)) + 8 * axis;
  return times(both(body.markerRadius), f64x2(load<f64>(at), load<f64>(index + 1 < body.count ? at + 32 : at)));
}

/** From the surface of the neighbour in this slot, which has this shape or none. */
// @inline
function fromNeighbour(slot: usize, shape: usize, x: v128, y: v128, z: v128): v128 {
  const u = subtract(x, bothAt(slot));
  const v = subtract(y, bothAt(slot + 8));
  const w = subtract(z, bothAt(slot + 16));
  if (shape) return distanceTo(changetype<KernelShape>(shape), NEIGHBOUR_ROTATION, u, v, w);
  return subtract(lengthOf(u, v, w), bothAt(slot + 24));
}

/** Weakens the markers that are nearer than `clearance` to a neighbour's surface. */
function weakenNear(body: Body, slot: usize, shape: usize, clearance: f64, kept: f64): void {
  if (body.isRound && !shape) {
    // |radius · p − centre| < reach, solved for p · centre.
    const x = numberAt(slot, 0);
    const y = numberAt(slot, 1);
    const z = numberAt(slot, 2);
    const radius = body.markerRadius;
    const reach = numberAt(slot, 3) + clearance;
    weakenCap(body, x, y, z, (radius * radius + x * x + y * y + z * z - reach * reach) / (2 * radius), kept);
    return;
  }
  for (let index = 0; index < body.count; index += 2) {
    const distances = fromNeighbour(
      slot,
      shape,
      armsOf(body, index, 0),
      armsOf(body, index, 1),
      armsOf(body, index, 2),
    );
    if (f64x2.extract_lane(distances, 0) < clearance) weaken(body, index, kept);
    if (index + 1 < body.count && f64x2.extract_lane(distances, 1) < clearance) weaken(body, index + 1, kept);
  }
}

/** Switches off the markers that lie deeper in a neighbour than in their own body, and tells whether there are any. */
function bury(body: Body, slot: usize, shape: usize, tie: f64): bool {
  let found = false;
  for (let index = 0; index < body.count; index += 2) {
    const x = armsOf(body, index, 0);
    const y = armsOf(body, index, 1);
    const z = armsOf(body, index, 2);
    const other = fromNeighbour(slot, shape, x, y, z);
    if (!v128.any_true(f64x2.lt(other, both(1)))) continue;
    const own = body.shape
      ? distanceTo(changetype<KernelShape>(body.shape), OWN_ROTATION, x, y, z)
      : subtract(lengthOf(x, y, z), both(body.radius));
    const buried = i64x2.bitmask(f64x2.lt(subtract(other, own), both(tie)));
    if (buried & 1) weaken(body, index, OFF);
    if (buried & 2 && index + 1 < body.count) weaken(body, index + 1, OFF);
    if (buried) found = true;
  }
  return found;
}

function turnPoints(body: Body, rotation: usize): void {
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

/** The KernelShape of the neighbour in a slot, or 0. Sets its rotation. */
function enterSlot(slot: usize, shapes: usize): usize {
  if (numberAt(slot, 3) >= 0) return 0;
  const turn = slot + SLOT_BYTES;
  setRotation(NEIGHBOUR_ROTATION, numberAt(turn, 0), numberAt(turn, 1), numberAt(turn, 2), numberAt(turn, 3));
  return load<u32>(shapes + <usize>(-1 - numberAt(slot, 3)) * 4);
}

// @inline
function nextSlot(slot: usize): usize {
  return slot + (numberAt(slot, 3) < 0 ? 2 * SLOT_BYTES : SLOT_BYTES);
}

/** Leaves the markers of a union on its surface. The neighbours are not aimed ahead, so here the body is not either. */
function buryAll(body: Body, neighbours: usize, end: usize, shapes: usize, clearance: f64): void {
  let isTurnedBack = false;
  for (let slot = neighbours; slot < end; slot = nextSlot(slot)) {
    const meeting = <i32>numberAt(slot, 4);
    if (!(meeting & BURIES)) continue;
    if (!isTurnedBack && body.uprightPoints) {
      setRotation(OWN_ROTATION, body.turnW, body.turnX, body.turnY, body.turnZ);
      turnPoints(body, OWN_ROTATION);
      isTurnedBack = true;
    }
    const shape = enterSlot(slot, shapes);
    if (!bury(body, slot, shape, meeting & LOSES_TIES ? TIE : -TIE)) continue;
    if (meeting & VENTS) weakenNear(body, slot, shape, clearance, OFF);
    if (!(meeting & YIELDS)) hasJoint = true;
  }
  if (isTurnedBack) turnPoints(body, rotationOf(body));
}

/**
 * Puts the markers where the body is aimed. A marker yields if its stencil would reach a face of the box, or if it is
 * near a body that moves otherwise, whose markers it would fight: it keeps the share `kept` of its λ, or is switched
 * off if that is negative, or if the face has no bit in `shutFaces`. `neighbours` are the slots of
 * src/physics/coupling/neighbours.ts, and `shapes` has the address of each kind's KernelShape. Returns the volume of those that
 * yield and stay on.
 */
export function placeMarkers(
  body: Body,
  neighbours: usize,
  slots: i32,
  shapes: usize,
  clearance: f64,
  kept: f64,
  shutFaces: i32,
): f64 {
  yieldingVolume = 0;
  hasJoint = false;
  if (body.uprightPoints) turnPoints(body, rotationOf(body));
  for (let index = 0; index < body.count; index++)
    markerOf(body, index).volume = body.shellVolume * pointOf(body, index).share;
  meetFaces(body, 0, body.aimX, kept, shutFaces);
  meetFaces(body, 1, body.aimY, kept, shutFaces);
  meetFaces(body, 2, body.aimZ, kept, shutFaces);
  const end = neighbours + <usize>slots * SLOT_BYTES;
  buryAll(body, neighbours, end, shapes, clearance);
  for (let slot = neighbours; slot < end; slot = nextSlot(slot)) {
    if (<i32>numberAt(slot, 4) & YIELDS) weakenNear(body, slot, enterSlot(slot, shapes), clearance, kept);
  }
  return yieldingVolume;
}

/** Whether the inside of the body that was placed last is open to that of another. A hidden body has no markers on. */
export function isJoined(body: Body): bool {
  for (let index = 0; hasJoint && index < body.count; index++) if (markerOf(body, index).volume > 0) return true;
  return false;
}
