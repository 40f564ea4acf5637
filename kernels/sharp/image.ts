// One periodic image of a body, as far as it reaches a block. Lengths are in cells.
import { dimension } from "../block";
import { add, both, bothAt, subtract, times } from "../lanes";
import { Body, rotationOf } from "../shapes/body";
import { KernelShape, lengthOf, roundedDistanceTo } from "../shapes/kernel-shape";

/** The bits of Image.traits. src/physics/coupling/sharp/walls.ts sets them. */
export const MAY_OVERLAP = 1;
export const OBSTACLE = 2;
/** This bit and the next two are the kernels' own: one for each axis along which an obstacle passes out of the box. */
export const ENDLESS = 4;

@unmanaged
export class Image {
  /** Its position, from the corner of the box. */
  x: f64;
  y: f64;
  z: f64;
  /** The body's, which lie here so that a Slice needs one cache line of its image. */
  radius: f64;
  shape: usize;
  sums: usize;
  traits: i32;
  /** Whether it has flat faces, or else faces all ways alike. */
  isFlat: bool;
  /** Whether the registry has changed its motion. */
  hasChanged: bool;
  /** What pins the nodes inside it: see wall.ts. */
  speed: f64;
  /** It acts on the nodes that are nearer than this. */
  range: f64;
  /** The body's velocity and spin when the stage began. */
  velocityX: f64;
  velocityY: f64;
  velocityZ: f64;
  spinX: f64;
  spinY: f64;
  spinZ: f64;
  /** The cells that it may reach, by their indices in the whole grid. */
  lowX: i32;
  lowY: i32;
  lowZ: i32;
  endX: i32;
  endY: i32;
  endZ: i32;
  body: Body;
}

// After the record come three sets of three Linears, and a Quadric.
const RIGID: usize = 160;
const CENTRIPETAL: usize = RIGID + 96;
const SCALED: usize = CENTRIPETAL + 96;
const QUADRIC: usize = SCALED + 96;
export const IMAGE_BYTES: usize = QUADRIC + 128;

/** The components of B, and once the registry has answered, those of its change. */
// @inline
export function rigidOf(image: Image): usize {
  return changetype<usize>(image) + RIGID;
}

/** The components of ω × (ω × r). */
// @inline
export function centripetalOf(image: Image): usize {
  return changetype<usize>(image) + CENTRIPETAL;
}

/** An ellipsoid's own coordinates, over its semi-axes. */
// @inline
export function scaledOf(image: Image): usize {
  return changetype<usize>(image) + SCALED;
}

// @inline
export function quadricOf(image: Image): usize {
  return changetype<usize>(image) + QUADRIC;
}

/** Whether its nodes are found as chords, with no search. */
// @inline
export function isRound(image: Image): bool {
  return !image.isFlat && !(image.traits & OBSTACLE);
}

// @inline
export function lowOf(image: Image, axis: i32): i32 {
  return load<i32>(changetype<usize>(image) + <usize>axis * 4, offsetof<Image>("lowX"));
}

// @inline
export function endOf(image: Image, axis: i32): i32 {
  return load<i32>(changetype<usize>(image) + <usize>axis * 4, offsetof<Image>("endX"));
}

/** A shape's distance may be an estimate, so a search trusts only this share of it. */
export const TRUST = 0.6;

/** From the surface of a shape, for two arms. */
export function distanceFrom(body: Body, x: v128, y: v128, z: v128): v128 {
  return roundedDistanceTo(changetype<KernelShape>(body.shape), rotationOf(body), x, y, z);
}

/** Half the span of the differences that give a normal. */
const PROBE = 0.25;

/** Writes the three components of the unit normal, each for two nodes. Where there is none, it is zero. */
export function findNormal(body: Body, x: v128, y: v128, z: v128, normal: usize): void {
  const probe = both(PROBE);
  let alongX = x;
  let alongY = y;
  let alongZ = z;
  if (body.shape) {
    alongX = subtract(distanceFrom(body, add(x, probe), y, z), distanceFrom(body, subtract(x, probe), y, z));
    alongY = subtract(distanceFrom(body, x, add(y, probe), z), distanceFrom(body, x, subtract(y, probe), z));
    if (dimension == 3)
      alongZ = subtract(distanceFrom(body, x, y, add(z, probe)), distanceFrom(body, x, y, subtract(z, probe)));
  }
  const inverse = f64x2.div(both(1), f64x2.pmax(lengthOf(alongX, alongY, alongZ), both(1e-3)));
  v128.store(normal, times(alongX, inverse));
  v128.store(normal, times(alongY, inverse), 16);
  v128.store(normal, times(alongZ, inverse), 32);
}

/** One component of U + ω × r, for the six numbers at `motion` and the arms along the two axes after its own. */
// @inline
export function rigidAt(motion: usize, component: i32, next: v128, last: v128): v128 {
  const ahead = times(v128.load_splat<f64>(motion + (component == 2 ? 0 : 8 * component + 8), 24), last);
  const behind = times(v128.load_splat<f64>(motion + (component == 0 ? 16 : 8 * component - 8), 24), next);
  return add(bothAt(motion + 8 * component), subtract(ahead, behind));
}

// @inline
export function motionOf(image: Image): usize {
  return changetype<usize>(image) + offsetof<Image>("velocityX");
}
