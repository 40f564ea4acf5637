// The soft-sphere law at the contact points of a pair with a shape. Each spring scales with the mass that its point meets,
// so a lone one rings at the contacts' frequency and gives the restitution, however far off centre it is.

import { Vector } from "../../../geometry/vector.js";
import { square } from "../../../math/arithmetic.js";
import { ContactBody } from "../contact-body.js";
import { type ContactPoint, jointInverseMass } from "./contact-point.js";
import type { ShapePair } from "./shape-pair.js";

const slip = new Vector();
const force = new Vector();

/**
 * Springs of total mass Σm that push on a mass M ring √(Σm/M) times faster than one does. Dashpots that are weaker by
 * that factor keep the damping ratio, so a flat impact has the restitution too.
 */
function dampingShare(pair: ShapePair, bodies: Float64Array, dt: number): number {
  const { points, slack, share } = pair;
  if (points.length === 1) return 1;
  let total = 0;
  for (const point of points) {
    point.weight = point.gap + slack < Math.max(0, dt * point.opening) ? point.mass : 0;
    total += point.weight;
  }
  if (total === 0) return 1;
  const inverseMass = jointInverseMass(points, bodies, pair.firstBody, pair.secondBody);
  // Opposite points cancel, but M is no more than the pair's reduced mass.
  return Math.sqrt(Math.min(square(total) / inverseMass, Math.max(pair.mass, total)) / (share * total));
}

/** `spring` and `dashpot` are per unit mass. */
export function addSprings(pair: ShapePair, bodies: Float64Array, dt: number, spring: number, dashpot: number): void {
  if (pair.isCoasting) return;
  let damping = 0;
  for (const point of pair.points) {
    const gap = point.gap + pair.slack;
    const overlap = Math.max(0, -gap);
    const growth = overlap - Math.max(0, dt * point.opening - gap);
    point.force = 0;
    if (overlap > 0 || growth !== 0) {
      damping ||= dashpot * dampingShare(pair, bodies, dt);
      const push = pair.share * point.mass * (spring * overlap + (damping * growth) / dt);
      pair.pushAlongNormal(bodies, point, push, dt);
      point.force = Math.max(0, push);
    }
    if (overlap > 0 && pair.friction > 0) addFriction(pair, point, bodies, dt, spring, dashpot);
    else point.stretch.set(0, 0, 0);
  }
}

function addFriction(
  pair: ShapePair,
  point: ContactPoint,
  bodies: Float64Array,
  dt: number,
  spring: number,
  dashpot: number,
): void {
  const { firstBody, secondBody } = pair;
  const { stretch } = point;
  slip.read(bodies, firstBody + ContactBody.velocity).add(force.read(bodies, secondBody + ContactBody.velocity), -1);
  slip.add(force.cross(force.read(bodies, firstBody + ContactBody.spin), point.firstArm));
  slip.add(force.cross(force.read(bodies, secondBody + ContactBody.spin), point.secondArm), -1);
  stretch.flatten(point.normal).add(slip.flatten(point.normal), dt);
  const mass = pair.share * point.tangentialMass;
  force
    .copy(stretch)
    .scale(-mass * spring)
    .add(slip, -mass * dashpot);
  const limit = pair.friction * point.force;
  const squared = force.dot(force);
  if (squared > limit * limit) {
    // Sliding relaxes the spring along with the force.
    const held = limit / Math.sqrt(squared);
    stretch.scale(held);
    force.scale(held);
  }
  pair.push(bodies, point, force, dt);
}
