import { hypot, square } from "../../math/arithmetic.js";
import { exp, log, sin } from "../../math/elementary.js";
import { gyration } from "../bodies/state.js";
import { Member } from "./contact-body.js";
import { addSprings } from "./shapes/springs.js";
import { type Assembly, type ContactLaw, Link } from "./sub-step-system.js";

/** The largest phase, in radians, by which a contact's spring or dashpot advances in one sub-step. */
const SPRING_PHASE = 0.25;
const DASHPOT_PHASE = 0.09;

/**
 * A linear spring and dashpot, F = k δ + η δ̇, and a tangential one capped by Coulomb friction (Cundall and Strack
 * 1979; Costa et al. 2015). Both scale with the reduced mass, so all contacts ring at the one frequency.
 */
export class SoftSphere implements ContactLaw {
  readonly range: number = 0;
  /** ζ, for which e = exp(−πζ/√(1 − ζ²)). At e = 0 it is 1, and the overlap dies away without changing sign. */
  private readonly damping: number;
  /** The share of the reduced mass that a tangential force at the surface meets: 2/7 for spheres, 1/3 for discs. */
  private readonly tangentialShare: number;

  constructor(dimension: number, restitution: number) {
    this.damping = restitution === 0 ? 1 : -log(restitution) / hypot(Math.PI, log(restitution));
    this.tangentialShare = 1 / (1 + 1 / gyration(dimension, 1));
  }

  rate(frequency: number): number {
    return frequency * Math.max(1 / SPRING_PHASE, this.damping / DASHPOT_PHASE);
  }

  addForces(assembly: Assembly, dt: number, frequency: number): void {
    const { links, linksEnd } = assembly;
    // These make the leapfrog recurrence itself, not only its limit, decay and ring as the oscillator does.
    const decay = exp(-this.damping * frequency * dt);
    const phase = Math.sqrt(1 - square(this.damping)) * frequency * dt;
    const spring = (square(1 - decay) + 4 * decay * square(sin(phase / 2))) / (dt * dt);
    const dashpot = (1 - decay * decay) / dt;
    for (let at = 0; at < linksEnd; at += Link.length) {
      const gap = links[at + Link.gap];
      const overlap = Math.max(0, -gap);
      // The dashpot acts only for the part of the sub-step that the surfaces spend in contact.
      const growth = overlap - Math.max(0, dt * links[at + Link.opening] - gap);
      const force = links[at + Link.mass] * (spring * overlap + (dashpot * growth) / dt);
      if (force !== 0) assembly.pushAlongNormal(at, force, dt);
      links[at + Link.force] = Math.max(0, force);
      if (overlap > 0 && links[at + Link.friction] > 0) this.rub(assembly, at, dt, spring, dashpot);
      else links[at + Link.stretch] = links[at + Link.stretch + 1] = links[at + Link.stretch + 2] = 0;
    }
    for (const encounter of assembly.encounters) addSprings(encounter, assembly.members, dt, spring, dashpot);
  }

  private rub(assembly: Assembly, at: number, dt: number, spring: number, dashpot: number): void {
    const { members, links } = assembly;
    const first = links[at + Link.firstMember] | 0;
    const second = links[at + Link.secondMember] | 0;
    const normalX = links[at + Link.normal];
    const normalY = links[at + Link.normal + 1];
    const normalZ = links[at + Link.normal + 2];
    // Both bodies feel the force at the middle of the overlap, which keeps their angular momentum.
    const firstArm = members[first + Member.radius] + links[at + Link.gap] / 2;
    const secondArm = members[second + Member.radius] + links[at + Link.gap] / 2;
    const spinX = firstArm * members[first + Member.spin] + secondArm * members[second + Member.spin];
    const spinY = firstArm * members[first + Member.spin + 1] + secondArm * members[second + Member.spin + 1];
    const spinZ = firstArm * members[first + Member.spin + 2] + secondArm * members[second + Member.spin + 2];
    const opening = links[at + Link.opening];
    const slipX =
      members[first + Member.velocity] -
      members[second + Member.velocity] -
      opening * normalX -
      (spinY * normalZ - spinZ * normalY);
    const slipY =
      members[first + Member.velocity + 1] -
      members[second + Member.velocity + 1] -
      opening * normalY -
      (spinZ * normalX - spinX * normalZ);
    const slipZ =
      members[first + Member.velocity + 2] -
      members[second + Member.velocity + 2] -
      opening * normalZ -
      (spinX * normalY - spinY * normalX);

    // The spring stays in the tangent plane as the normal turns.
    const stretch = at + Link.stretch;
    const tilt = links[stretch] * normalX + links[stretch + 1] * normalY + links[stretch + 2] * normalZ;
    const stretchX = links[stretch] - tilt * normalX + dt * slipX;
    const stretchY = links[stretch + 1] - tilt * normalY + dt * slipY;
    const stretchZ = links[stretch + 2] - tilt * normalZ + dt * slipZ;
    const mass = this.tangentialShare * links[at + Link.mass];
    let forceX = -mass * (spring * stretchX + dashpot * slipX);
    let forceY = -mass * (spring * stretchY + dashpot * slipY);
    let forceZ = -mass * (spring * stretchZ + dashpot * slipZ);
    const squared = forceX * forceX + forceY * forceY + forceZ * forceZ;
    const limit = links[at + Link.friction] * links[at + Link.force];
    // Sliding relaxes the spring along with the force.
    const share = squared > limit * limit ? limit / Math.sqrt(squared) : 1;
    links[stretch] = share * stretchX;
    links[stretch + 1] = share * stretchY;
    links[stretch + 2] = share * stretchZ;
    forceX *= share;
    forceY *= share;
    forceZ *= share;

    assembly.push(at, forceX, forceY, forceZ, dt);
    const torqueX = forceY * normalZ - forceZ * normalY;
    const torqueY = forceZ * normalX - forceX * normalZ;
    const torqueZ = forceX * normalY - forceY * normalX;
    members[first + Member.force + 3] += firstArm * torqueX;
    members[first + Member.force + 4] += firstArm * torqueY;
    members[first + Member.force + 5] += firstArm * torqueZ;
    members[second + Member.force + 3] += secondArm * torqueX;
    members[second + Member.force + 4] += secondArm * torqueY;
    members[second + Member.force + 5] += secondArm * torqueZ;
  }
}
