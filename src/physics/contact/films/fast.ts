import { ContactBody } from "../contact-body.js";
import { Dashpot, Dashpots } from "./dashpots.js";
import { StiffClusters } from "./stiff-clusters.js";

/** A force may be held for as long as it takes to stop this share of its dashpot's rate. */
const HOLDING = 0.1;
/** Squeezing that stops more than this share of its rate in a sub-step is solved for. Below it, 12 neighbours do not overshoot. */
export const EXPLICIT = 0.25;

/** The films that act within the sub-steps, on a SubStepSystem's bodies. */
export class FastFilms {
  /** Those to be solved for in this sub-step. */
  readonly stiff = new StiffClusters();
  /** Those that keep their resistance through the stage, and any of them that are stiff in every sub-step. */
  readonly steady = new Dashpots();
  readonly steadyStiff = new Dashpots();
  /** The sub-steps for which the steady ones' forces are held. */
  private stride = 1;

  clear(): void {
    this.steady.clear();
  }

  /** Adds dashpots for the whole stage. */
  keep(dashpots: Dashpots, firstBody: number, secondBody: number): void {
    for (let at = 0; at < dashpots.end; at += Dashpot.length)
      this.steady.copy(dashpots.values, at, firstBody, secondBody);
  }

  /** Sorts them for sub-steps of length dt. Returns the largest share of its rate that a held one stops in each. */
  begin(bodies: Float64Array, dt: number): number {
    const { steady, steadyStiff } = this;
    const { values, end } = steady;
    let stiffest = 0;
    steadyStiff.clear();
    steady.clear();
    for (let at = 0; at < end; at += Dashpot.length) {
      const first = values[at + Dashpot.firstBody] | 0;
      const second = values[at + Dashpot.secondBody] | 0;
      const share =
        dt * steady.stiffness(at, bodies, first + ContactBody.maxMobility, second + ContactBody.maxMobility);
      (share > HOLDING ? steadyStiff : steady).copy(values, at, first, second);
      if (share <= HOLDING) stiffest = Math.max(stiffest, share);
    }
    return stiffest;
  }

  /** Given the largest such share in the whole run. */
  holdFor(stiffest: number): void {
    this.stride = Math.floor(HOLDING / stiffest);
  }

  /** Lets the steady ones act in the sub-step with this index, from 0, of `count`. */
  addSteady(bodies: Float64Array, bodiesEnd: number, index: number, count: number, dt: number): void {
    const { steady, steadyStiff, stride } = this;
    for (let at = 0; at < steadyStiff.end; at += Dashpot.length) {
      const { values } = steadyStiff;
      this.stiff.copy(values, at, values[at + Dashpot.firstBody], values[at + Dashpot.secondBody]);
    }
    if (steady.end === 0 || index % stride !== 0) return;
    for (let at = 0; at < bodiesEnd; at += ContactBody.length) {
      for (let row = 0; row < 6; row++) {
        bodies[at + ContactBody.force + row] -= bodies[at + ContactBody.heldForce + row];
        bodies[at + ContactBody.heldForce + row] = 0;
      }
    }
    const { values } = steady;
    for (let at = 0; at < steady.end; at += Dashpot.length) {
      const first = values[at + Dashpot.firstBody] | 0;
      const second = values[at + Dashpot.secondBody] | 0;
      const rate = steady.rate(at, bodies, first + ContactBody.velocity, second + ContactBody.velocity);
      const force = -values[at + Dashpot.resistance] * rate;
      steady.push(at, force, bodies, first + ContactBody.heldForce, second + ContactBody.heldForce);
    }
    const duration = dt * Math.min(stride, count - index);
    for (let at = 0; at < bodiesEnd; at += ContactBody.length) {
      for (let row = 0; row < 6; row++) {
        bodies[at + ContactBody.force + row] += bodies[at + ContactBody.heldForce + row];
        bodies[at + ContactBody.filmImpulse + row] += duration * bodies[at + ContactBody.heldForce + row];
      }
    }
  }

  /** Lets dashpots act for one sub-step. */
  add(dashpots: Dashpots, bodies: Float64Array, first: number, second: number, dt: number): void {
    for (let at = 0; at < dashpots.end; at += Dashpot.length) {
      const decay = dashpots.stiffness(at, bodies, first + ContactBody.maxMobility, second + ContactBody.maxMobility);
      if (dt * decay > EXPLICIT) {
        this.stiff.copy(dashpots.values, at, first, second);
        continue;
      }
      const rate = dashpots.rate(at, bodies, first + ContactBody.velocity, second + ContactBody.velocity);
      const force = -dashpots.values[at + Dashpot.resistance] * rate;
      dashpots.push(at, force, bodies, first + ContactBody.force, second + ContactBody.force);
      dashpots.push(at, dt * force, bodies, first + ContactBody.filmImpulse, second + ContactBody.filmImpulse);
    }
  }
}
