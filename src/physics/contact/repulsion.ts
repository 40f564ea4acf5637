import { square } from "../../math/arithmetic.js";
import { SoftSphere } from "./soft-sphere.js";
import { type ContactLaw, SpherePair, type SubStepSystem } from "./sub-step-system.js";

/** The spring inside the surfaces is there to stop what the repulsion does not, so it gives little back. */
const CORE_RESTITUTION = 0.5;
const PHASE = 0.25;

export interface RepulsionParameters {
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
    private readonly parameters: RepulsionParameters,
  ) {
    this.range = parameters.range;
    this.core = new SoftSphere(dimension, CORE_RESTITUTION);
  }

  rate(frequency: number): number {
    const { peak, lightest, range, leverage } = this.parameters;
    return Math.max(
      this.core.rate(frequency),
      (leverage * Math.sqrt((2 * peak(lightest)) / (lightest * range))) / PHASE,
    );
  }

  addForces(system: SubStepSystem, dt: number, frequency: number): void {
    const { pairs, pairsEnd } = system;
    this.core.addForces(system, dt, frequency);
    for (let at = 0; at < pairsEnd; at += SpherePair.length) {
      const depth = Math.min(1, 1 - pairs[at + SpherePair.gap] / this.range);
      if (depth <= 0) continue;
      const force = this.parameters.peak(pairs[at + SpherePair.mass]) * depth * depth;
      system.pushAlongNormal(at, force, dt);
      pairs[at + SpherePair.force] += force;
    }
    for (const pair of system.shapePairs) {
      for (const point of pair.points) {
        const force = pair.repulsionShare * this.parameters.peak(pair.mass) * square(pair.depthOf(point));
        pair.pushAlongNormal(system.bodies, point, force, dt);
        point.force += force;
      }
    }
  }
}
