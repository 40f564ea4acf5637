import { grown } from "../../grid/buffers.js";
import { ContactBody } from "./contact-body.js";
import { FastFilms } from "./films/fast.js";
import { Pair } from "./pairs.js";
import { CoastingPairs } from "./shapes/coasting-pairs.js";
import type { RotationIntegrator } from "./shapes/rotation-integrator.js";
import type { ShapePair } from "./shapes/shape-pair.js";

/** Offsets into the record of two spheres, or a sphere and a wall, that take sub-steps. It begins as a Pair does. */
export const SpherePair = {
  ...Pair,
  /** The offsets of its two ContactBody records. Each wall contact has a body of its own, with no radius or mobility. */
  firstBody: 13,
  secondBody: 14,
  /** The offset of its Pair record. */
  record: 15,
  /** The reduced mass, shells included. */
  mass: 16,
  smallerRadius: 17,
  /** The factor of the film's leadingTerm, or 0, and the least gap that it sees. */
  leading: 18,
  roughness: 19,
  friction: 20,
  /** The rate at which the gap opens. */
  opening: 21,
  /** At a wall, contact's impulse on the body since the start of the stage. */
  impulse: 22,
  /** Two numbers for the contact law's own use within a sub-step. */
  spare: 25,
  /** The rest of the film's resistance to squeezing. */
  weaker: 27,
  /** On the first body since the start of the stage, of squeezing that was not solved for. */
  filmImpulse: 28,
  /** The most that the resistance times the sub-step may be. */
  cap: 31,
  length: 32,
} as const;

/** The bodies that may touch within a stage and the pairs between them, packed together for the sub-steps. */
export class SubStepSystem {
  bodies: Float64Array = new Float64Array(0);
  bodiesEnd = 0;
  pairs: Float64Array = new Float64Array(0);
  pairsEnd = 0;
  /** The pairs with a shape, which have no SpherePair record, and what turns each of their bodies. */
  readonly shapePairs: ShapePair[] = [];
  readonly coasting = new CoastingPairs();
  rotations: RotationIntegrator[] = [];
  readonly films = new FastFilms();

  clear(): void {
    this.bodies.fill(0, 0, this.bodiesEnd);
    this.pairs.fill(0, 0, this.pairsEnd);
    this.bodiesEnd = 0;
    this.pairsEnd = 0;
    this.shapePairs.length = 0;
    this.films.clear();
  }

  /** Returns the offset of a new, zeroed record. */
  addBody(): number {
    this.bodiesEnd += ContactBody.length;
    this.bodies = grown(this.bodies, this.bodiesEnd);
    return this.bodiesEnd - ContactBody.length;
  }

  addPair(): number {
    this.pairsEnd += SpherePair.length;
    this.pairs = grown(this.pairs, this.pairsEnd);
    return this.pairsEnd - SpherePair.length;
  }

  /** Adds a force on a SpherePair's first body, and the opposite force on its second, for a sub-step of length dt. */
  push(pair: number, x: number, y: number, z: number, dt: number): void {
    const { bodies, pairs } = this;
    const first = (pairs[pair + SpherePair.firstBody] | 0) + ContactBody.force;
    const second = (pairs[pair + SpherePair.secondBody] | 0) + ContactBody.force;
    bodies[first] += x;
    bodies[first + 1] += y;
    bodies[first + 2] += z;
    bodies[second] -= x;
    bodies[second + 1] -= y;
    bodies[second + 2] -= z;
    if (pairs[pair + SpherePair.second] >= 0) return;
    pairs[pair + SpherePair.impulse] += dt * x;
    pairs[pair + SpherePair.impulse + 1] += dt * y;
    pairs[pair + SpherePair.impulse + 2] += dt * z;
  }

  pushAlongNormal(pair: number, force: number, dt: number): void {
    const { pairs } = this;
    const normal = pair + SpherePair.normal;
    this.push(pair, force * pairs[normal], force * pairs[normal + 1], force * pairs[normal + 2], dt);
  }
}

/** How touching bodies push on each other. */
export interface ContactLaw {
  /** The gap below which it acts. */
  readonly range: number;
  /** The least number of sub-steps per unit time, when the contacts' springs have this frequency. */
  rate(frequency: number): number;
  /** Adds the forces of a sub-step, given the normal, gap and opening of each pair of spheres and each contact point. */
  addForces?(system: SubStepSystem, dt: number, frequency: number): void;
  /** Sets the constraints, and lets their last forces act, so that stiff films feel them. */
  warmStart?(system: SubStepSystem, dt: number, stepLength: number): void;
  /** Corrects the velocities after all forces have acted. */
  constrain?(system: SubStepSystem, dt: number): void;
}
