import { square } from "../../math/arithmetic.js";
import { SoftSphere } from "./soft-sphere.js";
import { type Assembly, type ContactLaw, Link } from "./sub-step-system.js";

/** The spring inside the surfaces is there to stop what the repulsion does not, so it gives little back. */
const CORE_RESTITUTION = 0.5;
const PHASE = 0.25;

export interface Cushion {
  range: number;
  /** The force at zero gap, over the fluid's density, for a pair of this reduced mass. */
  peak(mass: number): number;
  /** The least reduced mass of any pair. */
  lightest: number;
  /** How much faster than a sphere a body may ring on it. */
  leverage: number;
}

/**
 * The short-range repulsion of Glowinski et al. (1999), in proportion to (range − gap)², with no friction.
 * As in Wan and Turek (2007), a linear spring takes over if the surfaces overlap all the same.
 */
export class Repulsion implements ContactLaw {
  readonly range: number;
  private readonly core: SoftSphere;

  constructor(
    dimension: number,
    private readonly cushion: Cushion,
  ) {
    this.range = cushion.range;
    this.core = new SoftSphere(dimension, CORE_RESTITUTION);
  }

  rate(frequency: number): number {
    const { peak, lightest, range, leverage } = this.cushion;
    return Math.max(
      this.core.rate(frequency),
      (leverage * Math.sqrt((2 * peak(lightest)) / (lightest * range))) / PHASE,
    );
  }

  addForces(assembly: Assembly, dt: number, frequency: number): void {
    const { links, linksEnd } = assembly;
    this.core.addForces(assembly, dt, frequency);
    for (let at = 0; at < linksEnd; at += Link.length) {
      const depth = Math.min(1, 1 - links[at + Link.gap] / this.range);
      if (depth <= 0) continue;
      const force = this.cushion.peak(links[at + Link.mass]) * depth * depth;
      assembly.pushAlongNormal(at, force, dt);
      links[at + Link.force] += force;
    }
    for (const encounter of assembly.encounters) {
      for (const touch of encounter.touches) {
        const force = encounter.cushionShare * this.cushion.peak(encounter.mass) * square(encounter.depthOf(touch));
        encounter.pushAlongNormal(assembly.members, touch, force, dt);
        touch.force += force;
      }
    }
  }
}
