// The soft-sphere law at the touches of a pair with a shape. Each spring scales with the mass that its point meets, so
// a lone touch rings at the contacts' frequency and gives the restitution, however far off centre it is.

import { Vector } from "../../../geometry/vector.js";
import { square } from "../../../math/arithmetic.js";
import { Member } from "../contact-body.js";
import type { Touch } from "./contact-point.js";
import { jointYield } from "./joint-inverse-mass.js";
import type { Encounter } from "./shape-pair.js";

const slip = new Vector();
const force = new Vector();

/**
 * Springs of total mass Σm that push on a mass M ring √(Σm/M) times faster than one does. Dashpots that are weaker by
 * that factor keep the damping ratio, so a flat impact has the restitution too.
 */
function dampingShare(encounter: Encounter, members: Float64Array, dt: number): number {
  const { touches, slack, share } = encounter;
  if (touches.length === 1) return 1;
  let total = 0;
  for (const touch of touches) {
    touch.weight = touch.gap + slack < Math.max(0, dt * touch.opening) ? touch.mass : 0;
    total += touch.weight;
  }
  if (total === 0) return 1;
  const yielding = jointYield(encounter, members);
  // Opposite touches cancel, but M is no more than the pair's reduced mass.
  return Math.sqrt(Math.min(square(total) / yielding, Math.max(encounter.mass, total)) / (share * total));
}

/** `spring` and `dashpot` are per unit mass. */
export function addSprings(
  encounter: Encounter,
  members: Float64Array,
  dt: number,
  spring: number,
  dashpot: number,
): void {
  let damping = 0;
  for (const touch of encounter.touches) {
    const gap = touch.gap + encounter.slack;
    const overlap = Math.max(0, -gap);
    const growth = overlap - Math.max(0, dt * touch.opening - gap);
    touch.force = 0;
    if (overlap > 0 || growth !== 0) {
      damping ||= dashpot * dampingShare(encounter, members, dt);
      const push = encounter.share * touch.mass * (spring * overlap + (damping * growth) / dt);
      encounter.pushAlongNormal(members, touch, push, dt);
      touch.force = Math.max(0, push);
    }
    if (overlap > 0 && encounter.friction > 0) rub(encounter, touch, members, dt, spring, dashpot);
    else touch.stretch.set(0, 0, 0);
  }
}

function rub(
  encounter: Encounter,
  touch: Touch,
  members: Float64Array,
  dt: number,
  spring: number,
  dashpot: number,
): void {
  const { firstMember, secondMember } = encounter;
  const { stretch } = touch;
  slip.read(members, firstMember + Member.velocity).add(force.read(members, secondMember + Member.velocity), -1);
  slip.add(force.cross(force.read(members, firstMember + Member.spin), touch.firstArm));
  slip.add(force.cross(force.read(members, secondMember + Member.spin), touch.secondArm), -1);
  stretch.flatten(touch.normal).add(slip.flatten(touch.normal), dt);
  const mass = encounter.share * touch.tangentialMass;
  force
    .copy(stretch)
    .scale(-mass * spring)
    .add(slip, -mass * dashpot);
  const limit = encounter.friction * touch.force;
  const squared = force.dot(force);
  if (squared > limit * limit) {
    // Sliding relaxes the spring along with the force.
    const held = limit / Math.sqrt(squared);
    stretch.scale(held);
    force.scale(held);
  }
  encounter.push(members, touch, force, dt);
}
