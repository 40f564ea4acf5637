// What the marker kernels know of a body. Lengths are in cells, counted from the corner of the box.

/** Filled in by src/coupling/held-body.ts, in this order. */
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
  radius: f64;
  markerRadius: f64;
  /** The volume of the shell that the markers share. */
  shellVolume: f64;
  /** The markers' centre in this stage. placeMarkers sets it. */
  shellX: f64;
  shellY: f64;
  shellZ: f64;
  count: i32;
  /** The body's array of Point. Its array of Marker follows this record. */
  points: usize;
}

/** A marker's place on the unit sphere or circle, and its share of the surface. */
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
  return changetype<Marker>(changetype<usize>(body) + 128 + <usize>index * 64);
}
