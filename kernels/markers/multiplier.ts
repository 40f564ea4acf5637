// Conjugate gradients for the impulses μ that make the fluid at a body's markers move with it:
//
//   (J Jᵀ + R A Rᵀ) μ = R W − Ũ
//
// J interpolates, R gives the markers' velocities in a rigid motion, and A is the body's mobility. J Jᵀ is applied on
// a box of its own around the body, so every block that holds the body finds the same μ without a message.
import { axisAt, dimension } from "../block";
import { add, addTo, both, numberAt, pair, setNumber, times, total } from "../lanes";
import { Body, markerOf, pointOf } from "../shapes/body";
import { spreadCarried } from "./force";
import { interpolateMarkers, sumMarkers } from "./gather";

/** Of the squared residual. Runs on different layouts agree no better than its root. */
const TOLERANCE = 1e-24;
const MOST_ITERATIONS = 1000;

const SAVED_AXES = memory.data(3 * 32, 16);
const LOAD = memory.data(6 * 8, 16);
const MOTION = memory.data(6 * 8, 16);
const RANGE = memory.data(16, 16);

/** Points the transfers at three fields of `edge` cells a side around the body. */
function enterBox(body: Body, box: usize, edge: i32, fieldBytes: usize): void {
  memory.copy(SAVED_AXES, changetype<usize>(axisAt(0)), 3 * 32);
  for (let index = 0, stride: usize = 8; index < dimension; index++, stride *= <usize>edge) {
    const axis = axisAt(index);
    axis.start = <i32>floor(index == 0 ? body.aimX : index == 1 ? body.aimY : body.aimZ) - (edge >> 1);
    axis.cells = edge;
    axis.periodic = 0;
    axis.stride = stride;
    axis.velocity = box + <usize>index * fieldBytes;
  }
}

/** Takes R · motion from the velocity of each marker that is on. */
function subtractRigid(body: Body, motion: usize): void {
  const spinX = body.markerRadius * numberAt(motion, 3);
  const spinY = body.markerRadius * numberAt(motion, 4);
  const spinZ = body.markerRadius * numberAt(motion, 5);
  for (let index = 0; index < body.count; index++) {
    const marker = markerOf(body, index);
    const point = pointOf(body, index);
    if (marker.volume == 0) continue;
    marker.velocityX -= numberAt(motion, 0) + spinY * point.z - spinZ * point.y;
    marker.velocityY -= numberAt(motion, 1) + spinZ * point.x - spinX * point.z;
    if (dimension == 3) marker.velocityZ -= numberAt(motion, 2) + spinX * point.y - spinY * point.x;
  }
}

/** Adds −Rᵀ λ to six `sums`. The velocities are lost. */
function sumReaction(body: Body, sums: usize): void {
  for (let index = 0; index < body.count; index++) {
    const marker = markerOf(body, index);
    marker.velocityX = marker.velocityY = marker.velocityZ = 0;
  }
  sumMarkers(body, 1, sums);
}

/** Sets the markers' velocities to the operator times their λ. */
function applyOperator(body: Body, mobility: usize, box: usize, bytes: usize): void {
  memory.fill(LOAD, 0, 48);
  sumReaction(body, LOAD);
  for (let row = 0; row < 6; row++) {
    setNumber(MOTION, row, 0);
    for (let column = 0; column < 6; column++)
      addTo(MOTION, row, numberAt(mobility, 6 * row + column) * numberAt(LOAD, column));
  }
  memory.fill(box, 0, bytes);
  spreadCarried(body, 1);
  interpolateMarkers(body, RANGE);
  subtractRigid(body, MOTION);
}

// @inline
function dot(first: usize, second: usize): f64 {
  return total(times(pair(first), pair(second))) + load<f64>(first, 16) * load<f64>(second, 16);
}

/** target = factor · first + secondFactor · second, for three numbers. */
// @inline
function combine(target: usize, factor: f64, first: usize, secondFactor: f64, second: usize): void {
  v128.store(target, add(times(both(factor), pair(first)), times(both(secondFactor), pair(second))));
  store<f64>(target, factor * load<f64>(first, 16) + secondFactor * load<f64>(second, 16), 16);
}

/**
 * Markers have unit volume and hold Ũ; they are left with μ as their λ, and −Rᵀμ is added to six `sums`.
 * `room` takes 48 bytes a marker, and then a field of `edge` cells a side for each component.
 */
export function solveMultiplier(body: Body, mobility: usize, room: usize, edge: i32, sums: usize): void {
  const box = room + <usize>body.count * 48;
  const fieldBytes = <usize>(edge * edge * (dimension == 3 ? edge : 1)) * 8;
  // A marker's λ holds the direction of search, and `room` its μ and residual.
  const markers = changetype<usize>(markerOf(body, 0));
  subtractRigid(body, changetype<usize>(body) + offsetof<Body>("velocityX"));
  let size = 0.0;
  for (let own = room, marker = markers; own < box; own += 48, marker += 64) {
    combine(own, 0, marker + 32, 0, marker + 32);
    combine(own + 24, -1, marker + 32, 0, marker + 32);
    combine(marker, 1, own + 24, 0, own);
    size += dot(marker, marker);
  }
  enterBox(body, box, edge, fieldBytes);
  for (let iteration = 0, goal = TOLERANCE * size; size > goal && iteration < MOST_ITERATIONS; iteration++) {
    applyOperator(body, mobility, box, <usize>dimension * fieldBytes);
    let curvature = 0.0;
    for (let own = room, marker = markers; own < box; own += 48, marker += 64) curvature += dot(marker, marker + 32);
    const before = size;
    size = 0;
    for (let own = room, marker = markers; own < box; own += 48, marker += 64) {
      combine(own, 1, own, before / curvature, marker);
      combine(own + 24, 1, own + 24, -before / curvature, marker + 32);
      size += dot(own + 24, own + 24);
    }
    for (let own = room, marker = markers; own < box; own += 48, marker += 64)
      combine(marker, 1, own + 24, size / before, marker);
  }
  memory.copy(changetype<usize>(axisAt(0)), SAVED_AXES, 3 * 32);
  for (let own = room, marker = markers; own < box; own += 48, marker += 64) combine(marker, 1, own, 0, own);
  sumReaction(body, sums);
}
