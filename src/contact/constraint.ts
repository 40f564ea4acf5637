import { type Assembly, type ContactLaw, Link, Member } from "./assembly.js";
import { dot } from "./pairs.js";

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

  constrain(assembly: Assembly, dt: number, stepLength: number): void {
    const { members, links, linksEnd } = assembly;
    for (let at = 0; at < linksEnd; at += Link.length) {
      const first = links[at + Link.firstMember] | 0;
      const second = links[at + Link.secondMember] | 0;
      const normal = at + Link.normal;
      const gap = links[at + Link.gap];
      const opening = links[at + Link.opening];
      const pull =
        Math.abs(dot(members, first + Member.acceleration, links, normal)) +
        Math.abs(dot(members, second + Member.acceleration, links, normal));
      // An approach no faster than a step's worth of acceleration is rest, not impact.
      const isImpact = this.restitution > 0 && gap + dt * opening < 0 && -opening > pull * stepLength;
      const closing = gap > 0 ? -gap / dt : (-RECOVERY * gap) / stepLength;
      links[at + TARGET] = isImpact ? -this.restitution * opening : closing;
      links[at + YIELD] = 0;
      for (let axis = 0; axis < 3; axis++) {
        const row = Member.mobility + 6 * axis;
        links[at + YIELD] +=
          links[normal + axis] * (dot(members, first + row, links, normal) + dot(members, second + row, links, normal));
      }
      // A pair that has just bounced apart does not start from the force of its impact.
      if (gap + dt * opening > 0 && opening > pull * stepLength) links[at + Link.force] = 0;
      if (links[at + Link.force] > 0) strike(assembly, at, dt * links[at + Link.force]);
    }
    for (let sweep = 0; sweep < MOST_SWEEPS && !this.sweep(assembly, dt); sweep++);
  }

  /** Returns whether the impulses have settled. */
  private sweep(assembly: Assembly, dt: number): boolean {
    const { members, links, linksEnd } = assembly;
    let change = 0;
    let scale = 0;
    for (let at = 0; at < linksEnd; at += Link.length) {
      const first = (links[at + Link.firstMember] | 0) + Member.velocity;
      const second = (links[at + Link.secondMember] | 0) + Member.velocity;
      const opening = dot(members, first, links, at + Link.normal) - dot(members, second, links, at + Link.normal);
      const before = dt * links[at + Link.force];
      const impulse = Math.max(0, before + (links[at + TARGET] - opening) / links[at + YIELD]);
      scale = Math.max(scale, impulse * links[at + YIELD]);
      if (impulse === before) continue;
      change = Math.max(change, Math.abs(impulse - before) * links[at + YIELD]);
      links[at + Link.force] = impulse / dt;
      strike(assembly, at, impulse - before);
    }
    return change <= TOLERANCE * scale;
  }
}

/** Gives a link's bodies equal and opposite impulses along its normal. */
function strike({ members, links }: Assembly, at: number, impulse: number): void {
  const first = links[at + Link.firstMember] | 0;
  const second = links[at + Link.secondMember] | 0;
  for (let row = 0; row < 6; row++) {
    members[first + Member.velocity + row] +=
      impulse * dot(members, first + Member.mobility + 6 * row, links, at + Link.normal);
    members[second + Member.velocity + row] -=
      impulse * dot(members, second + Member.mobility + 6 * row, links, at + Link.normal);
  }
  if (links[at + Link.second] >= 0) return;
  for (let axis = 0; axis < 3; axis++) links[at + Link.impulse + axis] += impulse * links[at + Link.normal + axis];
}
