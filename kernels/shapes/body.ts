// What the kernels know of a body. Lengths are in cells, counted from the corner of the box.

/** Filled in by src/physics/coupling/held-body.ts, in this order. */
@unmanaged
export class Body {
  x: f64;
  y: f64;
  z: f64;
  velocityX: f64;
  velocityY: f64;
  velocityZ: f64;
  /** The angular velocity times h. */
  spinX: f64;
  spinY: f64;
  spinZ: f64;
  /** Of the sphere or disc with the same volume. */
  radius: f64;
  /** No part of the solid is further from the position. */
  reach: f64;
  /** The orientation, a unit quaternion. */
  turnW: f64;
  turnX: f64;
  turnY: f64;
  turnZ: f64;
  /** The unit of length of the markers' points. */
  markerRadius: f64;
  /** The volume that the markers share. */
  shellVolume: f64;
  count: i32;
  /** The body's array of Point. Its array of Marker follows this record. */
  points: usize;
  /** For markers that turn with the body, the array of Point in its own axes. Otherwise 0. */
  uprightPoints: usize;
  /** Whether all points lie on the unit sphere or circle. */
  isRound: i32;
  /** 0 for a plain sphere or disc. */
  shape: usize;
  /** For an obstacle, a bit for each axis along which it is cut off at the faces of the box. */
  cuts: i32;
  /** Where the body acts on the grid. aimBody sets these, and the rotation matrix that follows them. */
  aimX: f64;
  aimY: f64;
  aimZ: f64;
}

const BODY_BYTES: usize = 256;

export function rotationOf(body: Body): usize {
  return changetype<usize>(body) + offsetof<Body>();
}

export function isCutAlong(body: Body, axis: i32): bool {
  return (body.cuts & (1 << axis)) != 0;
}

/** A marker's place within the unit sphere or circle, and its share of the volume. */
@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;
  share: f64;
}

/** Padded to a cache line. */
@unmanaged
export class Marker {
  /** λ, the acceleration carried from the stage before. */
  carriedX: f64;
  carriedY: f64;
  carriedZ: f64;
  /** ΔV, or 0 while the marker is switched off. */
  volume: f64;
  /** Ũ, the interpolated velocity. */
  velocityX: f64;
  velocityY: f64;
  velocityZ: f64;
}

export function pointOf(body: Body, index: i32): Point {
  return changetype<Point>(body.points + <usize>index * 32);
}

export function markerOf(body: Body, index: i32): Marker {
  return changetype<Marker>(changetype<usize>(body) + BODY_BYTES + <usize>index * 64);
}
