import { dotAt } from "../../geometry/vector.js";
import { Member } from "./contact-body.js";
import { jointYield } from "./shapes/joint-inverse-mass.js";
import type { Encounter } from "./shapes/shape-pair.js";
import { type Assembly, type ContactLaw, Link } from "./sub-step-system.js";

const MOST_SWEEPS = 30;
/** Sweeping stops once no opening rate changes by more than this share of the largest that contact gives. */
const TOLERANCE = 1e-4;
/** The share of an overlap, left by an unfinished solve, that is pushed out in one step. */
const RECOVERY = 0.5;

/** Within a sub-step: the least opening rate allowed, and the change in it per unit impulse. */
const TARGET = Link.spare;
const YIELD = Link.spare + 1;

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

  anticipate(assembly: Assembly, dt: number, stepLength: number): void {
    const { members, links, linksEnd } = assembly;
    for (let at = 0; at < linksEnd; at += Link.length) {
      const first = links[at + Link.firstMember] | 0;
      const second = links[at + Link.secondMember] | 0;
      const normal = at + Link.normal;
      const gap = links[at + Link.gap];
      const opening = links[at + Link.opening];
      const pull =
        Math.abs(dotAt(members, first + Member.acceleration, links, normal)) +
        Math.abs(dotAt(members, second + Member.acceleration, links, normal));
      links[at + TARGET] = this.targetOf(gap, opening, pull, dt, stepLength);
      links[at + YIELD] = 0;
      for (let axis = 0; axis < 3; axis++) {
        const row = Member.mobility + 6 * axis;
        links[at + YIELD] +=
          links[normal + axis] *
          (dotAt(members, first + row, links, normal) + dotAt(members, second + row, links, normal));
      }
      if (hasBounced(gap, opening, pull, dt, stepLength)) links[at + Link.force] = 0;
      if (links[at + Link.force] > 0) strike(assembly, at, dt * links[at + Link.force]);
    }
    for (const encounter of assembly.encounters) {
      for (const touch of encounter.touches) {
        const pull =
          Math.abs(touch.firstRate(members, encounter.firstMember + Member.acceleration)) +
          Math.abs(touch.secondRate(members, encounter.secondMember + Member.acceleration));
        touch.target = this.targetOf(touch.gap, touch.opening, pull, dt, stepLength);
        if (hasBounced(touch.gap, touch.opening, pull, dt, stepLength)) {
          touch.force = 0;
          // A rising corner that an impact at another drives down must obey the same law, or the body gains energy.
          touch.target = Math.min(touch.target, -this.restitution * touch.opening);
        }
        if (touch.force > 0) encounter.strike(members, touch, dt * touch.force);
      }
    }
  }

  constrain(assembly: Assembly, dt: number): void {
    const { members } = assembly;
    for (let sweep = 0; sweep < MOST_SWEEPS && !this.sweep(assembly, dt); sweep++);
    for (const encounter of assembly.encounters) if (encounter.touches.length > 1) rescale(encounter, members, dt);
  }

  /** The least opening rate allowed. `pull` is the size of the bodies' accelerations along the normal. */
  private targetOf(gap: number, opening: number, pull: number, dt: number, stepLength: number): number {
    // An approach no faster than a step's worth of acceleration is rest, not impact.
    const isImpact = this.restitution > 0 && gap + dt * opening < 0 && -opening > pull * stepLength;
    if (isImpact) return -this.restitution * opening;
    return gap > 0 ? -gap / dt : (-RECOVERY * gap) / stepLength;
  }

  /** Returns whether the impulses have settled. */
  private sweep(assembly: Assembly, dt: number): boolean {
    const { members, links, linksEnd } = assembly;
    let change = 0;
    let scale = 0;
    for (let at = 0; at < linksEnd; at += Link.length) {
      const first = (links[at + Link.firstMember] | 0) + Member.velocity;
      const second = (links[at + Link.secondMember] | 0) + Member.velocity;
      const opening = dotAt(members, first, links, at + Link.normal) - dotAt(members, second, links, at + Link.normal);
      const before = dt * links[at + Link.force];
      const impulse = Math.max(0, before + (links[at + TARGET] - opening) / links[at + YIELD]);
      scale = Math.max(scale, impulse * links[at + YIELD]);
      if (impulse === before) continue;
      change = Math.max(change, Math.abs(impulse - before) * links[at + YIELD]);
      links[at + Link.force] = impulse / dt;
      strike(assembly, at, impulse - before);
    }
    for (const encounter of assembly.encounters) {
      for (const touch of encounter.touches) {
        const before = dt * touch.force;
        const impulse = Math.max(0, before + (touch.target - encounter.openingAt(members, touch)) * touch.mass);
        scale = Math.max(scale, impulse / touch.mass);
        if (impulse === before) continue;
        change = Math.max(change, Math.abs(impulse - before) / touch.mass);
        touch.force = impulse / dt;
        encounter.strike(members, touch, impulse - before);
      }
    }
    return change <= TOLERANCE * scale;
  }
}

/**
 * Sweeps settle slowly between touches that are close together, and meanwhile overshoot. Scaling a pair's impulses
 * until their misses do no work keeps that from adding energy.
 */
function rescale(encounter: Encounter, members: Float64Array, dt: number): void {
  let work = 0;
  for (const touch of encounter.touches) {
    touch.weight = dt * touch.force;
    work += touch.weight * (encounter.openingAt(members, touch) - touch.target);
  }
  if (work <= 0) return;
  const excess = Math.min(1, work / jointYield(encounter, members));
  for (const touch of encounter.touches) {
    encounter.strike(members, touch, -excess * touch.weight);
    touch.force *= 1 - excess;
  }
}

/** A pair that has just bounced apart does not start from the force of its impact. */
function hasBounced(gap: number, opening: number, pull: number, dt: number, stepLength: number): boolean {
  return gap + dt * opening > 0 && opening > pull * stepLength;
}

/** Gives a link's bodies equal and opposite impulses along its normal. */
function strike({ members, links }: Assembly, at: number, impulse: number): void {
  const first = links[at + Link.firstMember] | 0;
  const second = links[at + Link.secondMember] | 0;
  for (let row = 0; row < 6; row++) {
    members[first + Member.velocity + row] +=
      impulse * dotAt(members, first + Member.mobility + 6 * row, links, at + Link.normal);
    members[second + Member.velocity + row] -=
      impulse * dotAt(members, second + Member.mobility + 6 * row, links, at + Link.normal);
  }
  if (links[at + Link.second] >= 0) return;
  for (let axis = 0; axis < 3; axis++) links[at + Link.impulse + axis] += impulse * links[at + Link.normal + axis];
}
