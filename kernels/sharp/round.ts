// The nodes that a sphere or an ellipsoid reaches lie in a larger ellipsoid, whose chords need no search.
import { dimension } from "../block";
import { numberAt, setNumber } from "../lanes";
import { rotationOf } from "../shapes/body";
import { middleAlong } from "../shapes/extent";
import { KernelShape } from "../shapes/kernel-shape";
import { Image, quadricOf, scaledOf } from "./image";
import { linearAt } from "./linear";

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
  /** 1/a² for the semi-axes of the ellipsoid itself. */
  curvatureX: f64;
  curvatureY: f64;
  curvatureZ: f64;
}

// The squares of its semi-axes, in the body's axes.
const SQUARES = memory.data(24, 8);

/** An entry of R diag(a²) Rᵀ. */
function spreadOf(rotation: usize, row: i32, column: i32): f64 {
  let sum = 0.0;
  for (let axis = 0; axis < 3; axis++)
    sum += numberAt(rotation, 3 * row + axis) * numberAt(SQUARES, axis) * numberAt(rotation, 3 * column + axis);
  return sum;
}

/** Sets an ellipsoid's scaled coordinates, and the curvatures of its Quadric. An ellipse has none along z. */
function scaleAxes(image: Image, curvatures: usize): void {
  const rotation = rotationOf(image.body);
  for (let axis = 0; axis < 3; axis++) {
    const inverse = axis < dimension ? 1 / numberAt(image.body.shape + offsetof<KernelShape>("halfX"), axis) : 0;
    const scaled = linearAt(scaledOf(image), axis);
    scaled.alongX = inverse * numberAt(rotation, axis);
    scaled.alongY = inverse * numberAt(rotation, 3 + axis);
    scaled.alongZ = inverse * numberAt(rotation, 6 + axis);
    scaled.constant = -inverse * numberAt(image.body.shape + offsetof<KernelShape>("middleX"), axis);
    setNumber(curvatures, axis, inverse * inverse);
  }
}

/**
 * Along a unit vector e of the scaled coordinates, the distance is within the range s up to k = 1 + s √t, with
 * t = Σ eᵢ²/aᵢ². 1/k² is convex in t, so its tangent at the mean of t gives an ellipsoid that holds all of that.
 */
function findSquares(curvatures: usize, range: f64): void {
  const mean = (numberAt(curvatures, 0) + numberAt(curvatures, 1) + numberAt(curvatures, 2)) / dimension;
  const growth = range * sqrt(mean);
  const cube = (1 + growth) * (1 + growth) * (1 + growth);
  for (let axis = 0; axis < 3; axis++) {
    const curvature = numberAt(curvatures, axis < dimension ? axis : 0);
    setNumber(SQUARES, axis, cube / (curvature * (1 + growth * (2 - curvature / mean))));
  }
}

/** Sets the image's Quadric, and an ellipsoid's scaled coordinates. */
export function describeRound(image: Image): void {
  const form = changetype<Quadric>(quadricOf(image));
  if (!image.body.shape) {
    memory.fill(quadricOf(image), 0, offsetof<Quadric>());
    form.halfX = image.body.radius + image.range;
    form.alongY = form.alongZ = 1 / (form.halfX * form.halfX);
    return;
  }
  const rotation = rotationOf(image.body);
  const curvatures = quadricOf(image) + offsetof<Quadric>("curvatureX");
  scaleAxes(image, curvatures);
  findSquares(curvatures, image.range);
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
