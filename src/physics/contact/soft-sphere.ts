import { hypot, square } from "../../math/arithmetic.js";
import { exp, log, sin } from "../../math/elementary.js";
import { gyration } from "../bodies/state.js";
import { ContactBody } from "./contact-body.js";
import { addSprings } from "./shapes/springs.js";
import { type ContactLaw, SpherePair, type SubStepSystem } from "./sub-step-system.js";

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

  addForces(system: SubStepSystem, dt: number, frequency: number): void {
    const { pairs, pairsEnd } = system;
    // These make the leapfrog recurrence itself, not only its limit, decay and ring as the oscillator does.
    const decay = exp(-this.damping * frequency * dt);
    const phase = Math.sqrt(1 - square(this.damping)) * frequency * dt;
    const spring = (square(1 - decay) + 4 * decay * square(sin(phase / 2))) / (dt * dt);
    const dashpot = (1 - decay * decay) / dt;
    for (let at = 0; at < pairsEnd; at += SpherePair.length) {
      const gap = pairs[at + SpherePair.gap];
      const overlap = Math.max(0, -gap);
      // The dashpot acts only for the part of the sub-step that the surfaces spend in contact.
      const growth = overlap - Math.max(0, dt * pairs[at + SpherePair.opening] - gap);
      const force = pairs[at + SpherePair.mass] * (spring * overlap + (dashpot * growth) / dt);
      if (force !== 0) system.pushAlongNormal(at, force, dt);
      pairs[at + SpherePair.force] = Math.max(0, force);
      if (overlap > 0 && pairs[at + SpherePair.friction] > 0) this.addFriction(system, at, dt, spring, dashpot);
      else pairs[at + SpherePair.stretch] = pairs[at + SpherePair.stretch + 1] = pairs[at + SpherePair.stretch + 2] = 0;
    }
    for (const pair of system.shapePairs) addSprings(pair, system.bodies, dt, spring, dashpot);
  }

  /** In plain numbers, since with Vectors a bed of spheres takes about 1.7 times as long. */
  private addFriction(system: SubStepSystem, at: number, dt: number, spring: number, dashpot: number): void {
    const { bodies, pairs } = system;
    const first = pairs[at + SpherePair.firstBody] | 0;
    const second = pairs[at + SpherePair.secondBody] | 0;
    const normalX = pairs[at + SpherePair.normal];
    const normalY = pairs[at + SpherePair.normal + 1];
    const normalZ = pairs[at + SpherePair.normal + 2];
    // Both bodies feel the force at the middle of the overlap, which keeps their angular momentum.
    const firstArm = bodies[first + ContactBody.radius] + pairs[at + SpherePair.gap] / 2;
    const secondArm = bodies[second + ContactBody.radius] + pairs[at + SpherePair.gap] / 2;
    const spinX = firstArm * bodies[first + ContactBody.spin] + secondArm * bodies[second + ContactBody.spin];
    const spinY = firstArm * bodies[first + ContactBody.spin + 1] + secondArm * bodies[second + ContactBody.spin + 1];
    const spinZ = firstArm * bodies[first + ContactBody.spin + 2] + secondArm * bodies[second + ContactBody.spin + 2];
    const opening = pairs[at + SpherePair.opening];
    const own = first + ContactBody.velocity;
    const other = second + ContactBody.velocity;
    const slipX = bodies[own] - bodies[other] - opening * normalX - (spinY * normalZ - spinZ * normalY);
    const slipY = bodies[own + 1] - bodies[other + 1] - opening * normalY - (spinZ * normalX - spinX * normalZ);
    const slipZ = bodies[own + 2] - bodies[other + 2] - opening * normalZ - (spinX * normalY - spinY * normalX);

    // The spring stays in the tangent plane as the normal turns.
    const stretch = at + SpherePair.stretch;
    const tilt = pairs[stretch] * normalX + pairs[stretch + 1] * normalY + pairs[stretch + 2] * normalZ;
    const stretchX = pairs[stretch] - tilt * normalX + dt * slipX;
    const stretchY = pairs[stretch + 1] - tilt * normalY + dt * slipY;
    const stretchZ = pairs[stretch + 2] - tilt * normalZ + dt * slipZ;
    const mass = this.tangentialShare * pairs[at + SpherePair.mass];
    let forceX = -mass * (spring * stretchX + dashpot * slipX);
    let forceY = -mass * (spring * stretchY + dashpot * slipY);
    let forceZ = -mass * (spring * stretchZ + dashpot * slipZ);
    const squared = forceX * forceX + forceY * forceY + forceZ * forceZ;
    const limit = pairs[at + SpherePair.friction] * pairs[at + SpherePair.force];
    // Sliding relaxes the spring along with the force.
    const share = squared > limit * limit ? limit / Math.sqrt(squared) : 1;
    pairs[stretch] = share * stretchX;
    pairs[stretch + 1] = share * stretchY;
    pairs[stretch + 2] = share * stretchZ;
    forceX *= share;
    forceY *= share;
    forceZ *= share;

    system.push(at, forceX, forceY, forceZ, dt);
    const torqueX = forceY * normalZ - forceZ * normalY;
    const torqueY = forceZ * normalX - forceX * normalZ;
    const torqueZ = forceX * normalY - forceY * normalX;
    bodies[first + ContactBody.force + 3] += firstArm * torqueX;
    bodies[first + ContactBody.force + 4] += firstArm * torqueY;
    bodies[first + ContactBody.force + 5] += firstArm * torqueZ;
    bodies[second + ContactBody.force + 3] += secondArm * torqueX;
    bodies[second + ContactBody.force + 4] += secondArm * torqueY;
    bodies[second + ContactBody.force + 5] += secondArm * torqueZ;
  }
}
