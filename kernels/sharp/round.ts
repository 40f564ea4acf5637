// The nodes that a sphere or an ellipsoid reaches lie in a larger ellipsoid, whose chords need no search.
import { dimension } from "../block";
import { both, numberAt } from "../lanes";
import { rotationOf } from "../shapes/body";
import { middleAlong } from "../shapes/extent";
import { KernelShape, leastHalfOf, roundedDistanceTo } from "../shapes/kernel-shape";
import { armAt, tabulateArms } from "./arms";
import { FAR } from "./closure";
import { Image, OBSTACLE, pairsOf } from "./image";
import { DISTANCES, pairBytesOf } from "./pairs";

/**
 * With x, y and z from its middle, and y′ = y − yWithZ · z, it is
 * ((x − xWithY · y′ − xWithZ · z)/halfX)² + alongY · y′² + alongZ · z² < 1.
 */
@unmanaged
export class Quadric {
  middleX: f64;
  middleY: f64;
  middleZ: f64;
  halfX: f64;
  alongY: f64;
  alongZ: f64;
  xWithY: f64;
  xWithZ: f64;
  yWithZ: f64;
}

const QUADRIC = memory.data(72, 8);
// The squares of its semi-axes, in the body's axes.
const SQUARES = memory.data(24, 8);

// @inline
export function quadric(): Quadric {
  return changetype<Quadric>(QUADRIC);
}

// @inline
export function isRound(image: Image): bool {
  return !image.isFlat && !(image.traits & OBSTACLE);
}

/** An entry of R diag(a²) Rᵀ. */
function spreadOf(rotation: usize, row: i32, column: i32): f64 {
  let sum = 0.0;
  for (let axis = 0; axis < 3; axis++)
    sum += numberAt(rotation, 3 * row + axis) * numberAt(SQUARES, axis) * numberAt(rotation, 3 * column + axis);
  return sum;
}

export function findQuadric(image: Image): void {
  const form = quadric();
  if (!image.body.shape) {
    memory.fill(QUADRIC, 0, 72);
    form.halfX = image.body.radius + image.range;
    form.alongY = form.alongZ = 1 / (form.halfX * form.halfX);
    return;
  }
  const shape = changetype<KernelShape>(image.body.shape);
  const rotation = rotationOf(image.body);
  const halfZ = dimension == 3 ? shape.halfZ : shape.halfX;
  // Where the ellipsoid has grown k times, its distance is at least k − 1 of its least semi-axis.
  const scale = 1 + image.range / leastHalfOf(shape);
  store<f64>(SQUARES, scale * scale * shape.halfX * shape.halfX);
  store<f64>(SQUARES, scale * scale * shape.halfY * shape.halfY, 8);
  store<f64>(SQUARES, scale * scale * halfZ * halfZ, 16);
  form.middleX = middleAlong(image.body, 0);
  form.middleY = middleAlong(image.body, 1);
  form.middleZ = middleAlong(image.body, 2);
  // Cholesky's factors, from z up.
  form.alongZ = 1 / spreadOf(rotation, 2, 2);
  form.xWithZ = spreadOf(rotation, 0, 2) * form.alongZ;
  form.yWithZ = spreadOf(rotation, 1, 2) * form.alongZ;
  form.alongY = 1 / (spreadOf(rotation, 1, 1) - form.yWithZ * spreadOf(rotation, 1, 2));
  const mixed = spreadOf(rotation, 0, 1) - form.xWithZ * spreadOf(rotation, 1, 2);
  form.xWithY = mixed * form.alongY;
  form.halfX = sqrt(spreadOf(rotation, 0, 0) - form.xWithZ * spreadOf(rotation, 0, 2) - form.xWithY * mixed);
}

/** Gives a round shape's Pairs their distances. */
export function measureEllipsoid(image: Image, component: i32): void {
  const shape = changetype<KernelShape>(image.body.shape);
  const rotation = rotationOf(image.body);
  tabulateArms(image, component);
  for (let at = pairsOf(image, component), end = pairsOf(image, component + 1); at < end; at += pairBytesOf(image)) {
    const distances = roundedDistanceTo(shape, rotation, armAt(at, 0), armAt(at, 1), armAt(at, 2));
    v128.store(at, f64x2.pmin(distances, both(FAR)), DISTANCES);
  }
}
