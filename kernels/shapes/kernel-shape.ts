// The signed distance to a shape, in cells, at two points at a time. It is negative in the solid.
import { dimension } from "../block";
import { add, both, bothAt, subtract, times } from "../lanes";

/** Distances that differ by less than this many cells are equal. It is above the round-off of a table. */
export const TIE = 1e-5;

const BALL = 0;
const ELLIPSOID = 1;
const BOX = 2;
const CYLINDER = 3;

/** Filled in by src/physics/coupling/kernel-shapes.ts, in this order. */
@unmanaged
export class KernelShape {
  /** The middle of the box around the outline, in the body's axes, and half of that box's size. */
  middleX: f64;
  middleY: f64;
  middleZ: f64;
  halfX: f64;
  halfY: f64;
  halfZ: f64;
  /** −1 for an inverted shape. */
  sign: f64;
  /** The points of the table in one cell's length. */
  density: f64;
  kind: i32;
  /** For any other kind: float32 distances on a lattice about the middle, with x running fastest. */
  table: usize;
  countX: i32;
  countY: i32;
  countZ: i32;
}

// @inline
export function lengthOf(x: v128, y: v128, z: v128): v128 {
  return f64x2.sqrt(add(add(times(x, x), times(y, y)), times(z, z)));
}

/** The distance from a product of slabs, given how far a point is beyond each. */
// @inline
function beyondSlabs(first: v128, second: v128, third: v128): v128 {
  const zero = both(0);
  const inside = f64x2.pmin(f64x2.pmax(f64x2.pmax(first, second), third), zero);
  return add(inside, lengthOf(f64x2.pmax(first, zero), f64x2.pmax(second, zero), f64x2.pmax(third, zero)));
}

/** (k − 1)/|∇k| with k = |x/a|, which is the distance to first order near the surface. */
// @inline
function fromEllipsoid(shape: KernelShape, x: v128, y: v128, z: v128): v128 {
  const overA = both(1 / shape.halfX);
  const overB = both(1 / shape.halfY);
  const overC = both(dimension == 3 ? 1 / shape.halfZ : 0);
  // The offset keeps the centre from giving 0/0.
  const u = add(f64x2.abs(times(x, overA)), both(1e-30));
  const v = times(y, overB);
  const w = times(z, overC);
  const level = lengthOf(u, v, w);
  return f64x2.div(times(level, subtract(level, both(1))), lengthOf(times(u, overA), times(v, overB), times(w, overC)));
}

// @inline
function tablePlace(shape: KernelShape, position: f64, count: i32): f64 {
  return max(0.0, min(position * shape.density + 0.5 * <f64>(count - 1), <f64>(count - 1) - 1e-9));
}

// @inline
function inPlane(at: usize, row: usize, alongX: f64, alongY: f64): f64 {
  const low = f64x2.promote_low_f32x4(v128.load64_zero(at));
  const high = f64x2.promote_low_f32x4(v128.load64_zero(at + row));
  const ends = add(low, times(both(alongY), subtract(high, low)));
  return (1 - alongX) * f64x2.extract_lane(ends, 0) + alongX * f64x2.extract_lane(ends, 1);
}

function lookUp(shape: KernelShape, x: f64, y: f64, z: f64): f64 {
  const u = tablePlace(shape, x, shape.countX);
  const v = tablePlace(shape, y, shape.countY);
  const w = tablePlace(shape, z, shape.countZ);
  const row = <usize>shape.countX * 4;
  const plane = row * <usize>shape.countY;
  const at = shape.table + <usize>u * 4 + <usize>v * row + <usize>w * plane;
  const below = inPlane(at, row, u - floor(u), v - floor(v));
  if (dimension == 2) return below;
  return below + (w - floor(w)) * (inPlane(at + plane, row, u - floor(u), v - floor(v)) - below);
}

// @inline
function fromOutline(shape: KernelShape, x: v128, y: v128, z: v128): v128 {
  if (shape.kind == BALL) return subtract(lengthOf(x, y, z), both(shape.halfX));
  if (shape.kind == ELLIPSOID) return fromEllipsoid(shape, x, y, z);
  const alongZ = dimension == 3 ? subtract(f64x2.abs(z), both(shape.halfZ)) : both(-Infinity);
  if (shape.kind == BOX) {
    return beyondSlabs(subtract(f64x2.abs(x), both(shape.halfX)), subtract(f64x2.abs(y), both(shape.halfY)), alongZ);
  }
  if (shape.kind == CYLINDER) {
    return beyondSlabs(subtract(lengthOf(x, y, both(0)), both(shape.halfX)), alongZ, both(-Infinity));
  }
  return f64x2(
    lookUp(shape, f64x2.extract_lane(x, 0), f64x2.extract_lane(y, 0), f64x2.extract_lane(z, 0)),
    lookUp(shape, f64x2.extract_lane(x, 1), f64x2.extract_lane(y, 1), f64x2.extract_lane(z, 1)),
  );
}

// @inline
function alongColumn(column: usize, x: v128, y: v128, z: v128): v128 {
  return add(add(times(bothAt(column), x), times(bothAt(column + 24), y)), times(bothAt(column + 48), z));
}

/** For arms from the body's position in the axes of the box. `rotation` turns the body's axes into those. */
// @inline
export function distanceTo(shape: KernelShape, rotation: usize, x: v128, y: v128, z: v128): v128 {
  const u = subtract(alongColumn(rotation, x, y, z), both(shape.middleX));
  const v = subtract(alongColumn(rotation + 8, x, y, z), both(shape.middleY));
  const w = subtract(alongColumn(rotation + 16, x, y, z), both(shape.middleZ));
  return times(both(shape.sign), fromOutline(shape, u, v, w));
}

/**
 * The radius of a rounded edge. A sharper one jolts as it crosses the grid, and its drag depends on where it lies.
 * src/physics/coupling/sharp/rounding.ts does the like to a table.
 */
const EDGE_RADIUS = 1.5;

/** A third would give back the volume that rounding takes. This gives back the drag, in Stokes flow through squares. */
const SWELL = 0.6;

/** An ellipsoid under four cells thick counts too. */
export function hasFlatFaces(shape: KernelShape): bool {
  return shape.kind > ELLIPSOID || (shape.kind == ELLIPSOID && leastHalfOf(shape) < 2);
}

// @inline
export function leastHalfOf(shape: KernelShape): f64 {
  return min(min(shape.halfX, shape.halfY), dimension == 3 ? shape.halfZ : Infinity);
}

// @inline
function roundedBy(radius: v128, first: v128, second: v128, third: v128): v128 {
  return subtract(beyondSlabs(add(first, radius), add(second, radius), add(third, radius)), radius);
}

/** Above this aspect ratio, an ellipsoid's estimate falls so short beyond its tips that it needs a bound. */
const SLENDER = 3.0;

// @inline
export function isSlender(shape: KernelShape): bool {
  return shape.kind == ELLIPSOID && max(max(shape.halfX, shape.halfY), shape.halfZ) > SLENDER * leastHalfOf(shape);
}

/** No point is nearer to it than to the box or the sphere around it. */
function fromSlenderEllipsoid(shape: KernelShape, x: v128, y: v128, z: v128): v128 {
  const alongX = subtract(f64x2.abs(x), both(shape.halfX));
  const alongZ = dimension == 3 ? subtract(f64x2.abs(z), both(shape.halfZ)) : both(-Infinity);
  const fromBox = beyondSlabs(alongX, subtract(f64x2.abs(y), both(shape.halfY)), alongZ);
  const fromSphere = subtract(lengthOf(x, y, z), both(max(max(shape.halfX, shape.halfY), shape.halfZ)));
  return f64x2.pmax(fromEllipsoid(shape, x, y, z), f64x2.pmax(fromBox, fromSphere));
}

/** As distanceTo, with the edges of a box or cylinder rounded by a radius q: d(q) + SWELL · (d(q) − d(2q)). */
// @inline
export function roundedDistanceTo(shape: KernelShape, rotation: usize, x: v128, y: v128, z: v128): v128 {
  const u = subtract(alongColumn(rotation, x, y, z), both(shape.middleX));
  const v = subtract(alongColumn(rotation + 8, x, y, z), both(shape.middleY));
  const w = subtract(alongColumn(rotation + 16, x, y, z), both(shape.middleZ));
  if (isSlender(shape)) return times(both(shape.sign), fromSlenderEllipsoid(shape, u, v, w));
  if (shape.kind != BOX && shape.kind != CYLINDER) return times(both(shape.sign), fromOutline(shape, u, v, w));
  const isBox = shape.kind == BOX;
  const first = subtract(isBox ? f64x2.abs(u) : lengthOf(u, v, both(0)), both(shape.halfX));
  const second = isBox ? subtract(f64x2.abs(v), both(shape.halfY)) : both(-Infinity);
  const third = dimension == 3 ? subtract(f64x2.abs(w), both(shape.halfZ)) : both(-Infinity);
  const radius = both(min(EDGE_RADIUS, 0.5 * leastHalfOf(shape)));
  const fine = roundedBy(radius, first, second, third);
  const coarse = roundedBy(add(radius, radius), first, second, third);
  return times(both(shape.sign), add(fine, times(both(SWELL), subtract(fine, coarse))));
}
