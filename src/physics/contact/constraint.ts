import { Vector } from "../../geometry/vector.js";
import { ContactBody } from "./contact-body.js";
import { jointInverseMass } from "./shapes/contact-point.js";
import type { ShapePair } from "./shapes/shape-pair.js";
import { type ContactLaw, SpherePair, type SubStepSystem } from "./sub-step-system.js";

const MOST_SWEEPS = 30;
/** Sweeping stops once no opening rate changes by more than this share of the largest that contact gives. */
const TOLERANCE = 1e-4;
/** The share of an overlap, left by an unfinished solve, that is pushed out in one step. */
const RECOVERY = 0.5;

/** Within a sub-step: the least opening rate allowed, and the change in it per unit impulse. */
const TARGET = SpherePair.spare;
const INVERSE_MASS = SpherePair.spare + 1;

const normal = new Vector();

/**
 * Contact as a constraint on velocities: each pair gets the least impulse that keeps its gap from closing (Hu et al.
 * 2001; Perrin and Hu 2006; Ardekani et al. 2008), and an impact reverses e times its approach (Reder et al. 2021).
 * Projected Gauss-Seidel sweeps solve all pairs together, starting from the last sub-step's forces.
 */
export class Constraint implements ContactLaw {
  readonly range = 0;

  constructor(private readonly restitution: number) {}

  rate(): number {
    return 0;
  }

  warmStart(system: SubStepSystem, dt: number, stepLength: number): void {
    const { bodies, pairs, pairsEnd } = system;
    for (let at = 0; at < pairsEnd; at += SpherePair.length) {
      const first = pairs[at + SpherePair.firstBody] | 0;
      const second = pairs[at + SpherePair.secondBody] | 0;
      normal.read(pairs, at + SpherePair.normal);
      const gap = pairs[at + SpherePair.gap];
      const opening = pairs[at + SpherePair.opening];
      const pull =
        Math.abs(normal.dotAt(bodies, first + ContactBody.acceleration)) +
        Math.abs(normal.dotAt(bodies, second + ContactBody.acceleration));
      pairs[at + TARGET] = this.targetOf(gap, opening, pull, dt, stepLength);
      pairs[at + INVERSE_MASS] = 0;
      for (let axis = 0; axis < 3; axis++) {
        const row = ContactBody.mobility + 6 * axis;
        pairs[at + INVERSE_MASS] +=
          normal.along(axis) * (normal.dotAt(bodies, first + row) + normal.dotAt(bodies, second + row));
      }
      if (hasBounced(gap, opening, pull, dt, stepLength)) pairs[at + SpherePair.force] = 0;
      if (pairs[at + SpherePair.force] > 0) applyImpulse(system, at, dt * pairs[at + SpherePair.force]);
    }
    for (const pair of system.shapePairs) {
      for (const point of pair.points) {
        const pull =
          Math.abs(point.firstRate(bodies, pair.firstBody + ContactBody.acceleration)) +
          Math.abs(point.secondRate(bodies, pair.secondBody + ContactBody.acceleration));
        point.target = this.targetOf(point.gap, point.opening, pull, dt, stepLength);
        if (hasBounced(point.gap, point.opening, pull, dt, stepLength)) {
          point.force = 0;
          // A rising corner that an impact at another drives down must obey the same law, or the body gains energy.
          point.target = Math.min(point.target, -this.restitution * point.opening);
        }
        if (point.force > 0) pair.applyImpulse(bodies, point, dt * point.force);
      }
    }
  }

  constrain(system: SubStepSystem, dt: number): void {
    const { bodies } = system;
    for (let sweep = 0; sweep < MOST_SWEEPS && !this.sweep(system, dt); sweep++);
    for (const pair of system.shapePairs) if (pair.points.length > 1) rescale(pair, bodies, dt);
  }

  /** The least opening rate allowed. `pull` is the size of the bodies' accelerations along the normal. */
  private targetOf(gap: number, opening: number, pull: number, dt: number, stepLength: number): number {
    // An approach no faster than a step's worth of acceleration is rest, not impact.
    const isImpact = this.restitution > 0 && gap + dt * opening < 0 && -opening > pull * stepLength;
    if (isImpact) return -this.restitution * opening;
    return gap > 0 ? -gap / dt : (-RECOVERY * gap) / stepLength;
  }

  /** Returns whether the impulses have settled. */
  private sweep(system: SubStepSystem, dt: number): boolean {
    const { bodies, pairs, pairsEnd } = system;
    let change = 0;
    let scale = 0;
    for (let at = 0; at < pairsEnd; at += SpherePair.length) {
      const first = (pairs[at + SpherePair.firstBody] | 0) + ContactBody.velocity;
      const second = (pairs[at + SpherePair.secondBody] | 0) + ContactBody.velocity;
      normal.read(pairs, at + SpherePair.normal);
      const opening = normal.dotAt(bodies, first) - normal.dotAt(bodies, second);
      const before = dt * pairs[at + SpherePair.force];
      const impulse = Math.max(0, before + (pairs[at + TARGET] - opening) / pairs[at + INVERSE_MASS]);
      scale = Math.max(scale, impulse * pairs[at + INVERSE_MASS]);
      if (impulse === before) continue;
      change = Math.max(change, Math.abs(impulse - before) * pairs[at + INVERSE_MASS]);
      pairs[at + SpherePair.force] = impulse / dt;
      applyImpulse(system, at, impulse - before);
    }
    for (const pair of system.shapePairs) {
      for (const point of pair.points) {
        const before = dt * point.force;
        const impulse = Math.max(0, before + (point.target - pair.openingAt(bodies, point)) * point.mass);
        scale = Math.max(scale, impulse / point.mass);
        if (impulse === before) continue;
        change = Math.max(change, Math.abs(impulse - before) / point.mass);
        point.force = impulse / dt;
        pair.applyImpulse(bodies, point, impulse - before);
      }
    }
    return change <= TOLERANCE * scale;
  }
}

/**
 * Sweeps settle slowly between points that are close together, and meanwhile overshoot. Scaling a pair's impulses
 * until their misses do no work keeps that from adding energy.
 */
function rescale(pair: ShapePair, bodies: Float64Array, dt: number): void {
  let work = 0;
  for (const point of pair.points) {
    point.weight = dt * point.force;
    work += point.weight * (pair.openingAt(bodies, point) - point.target);
  }
  if (work <= 0) return;
  const excess = Math.min(1, work / jointInverseMass(pair.points, bodies, pair.firstBody, pair.secondBody));
  for (const point of pair.points) {
    pair.applyImpulse(bodies, point, -excess * point.weight);
    point.force *= 1 - excess;
  }
}

/** A pair that has just bounced apart does not start from the force of its impact. */
function hasBounced(gap: number, opening: number, pull: number, dt: number, stepLength: number): boolean {
  return gap + dt * opening > 0 && opening > pull * stepLength;
}

/** Gives a pair's bodies equal and opposite impulses along its normal. */
function applyImpulse({ bodies, pairs }: SubStepSystem, at: number, impulse: number): void {
  const first = pairs[at + SpherePair.firstBody] | 0;
  const second = pairs[at + SpherePair.secondBody] | 0;
  normal.read(pairs, at + SpherePair.normal);
  for (let row = 0; row < 6; row++) {
    bodies[first + ContactBody.velocity + row] +=
      impulse * normal.dotAt(bodies, first + ContactBody.mobility + 6 * row);
    bodies[second + ContactBody.velocity + row] -=
      impulse * normal.dotAt(bodies, second + ContactBody.mobility + 6 * row);
  }
  if (pairs[at + SpherePair.second] < 0) normal.addTo(pairs, at + SpherePair.impulse, impulse);
}
