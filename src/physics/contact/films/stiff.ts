// Films too stiff for a sub-step take the backward Euler rule, a cluster at a time. With J for the dashpots' vectors, c for
// their resistances and M for the bodies' inertia, their impulses λ solve
//
//   (1/(c dt) + J M⁻¹ Jᵀ) λ = −J W
//
// by conjugate gradients. Every iterate keeps momentum and takes energy away, so a solve that is cut short is stable.

import { grown } from "../../../grid/buffers.js";
import { square } from "../../../math/arithmetic.js";
import { rowTimes } from "../../bodies/inertia.js";
import { ContactBody } from "../contact-body.js";
import { Dashpot, Dashpots } from "./dashpots.js";

/** The solve ends when the rates' errors are this share of the rates, both weighed by the resistances. */
const TOLERANCE = 1e-3;
const MOST_PASSES = 200;

/** Offsets into what the solve keeps for each dashpot. */
const Unknown = {
  /** The changes of the two bodies' velocities per unit impulse. */
  response: 0,
  /** 1/(c dt), and the whole diagonal. */
  compliance: 12,
  diagonal: 13,
  impulse: 14,
  residual: 15,
  direction: 16,
  product: 17,
  length: 18,
} as const;

/** Adds a multiple of one unknown's response to six values of each of its bodies. */
function respond(
  bodies: Float64Array,
  first: number,
  second: number,
  work: Float64Array,
  at: number,
  size: number,
): void {
  for (let row = 0; row < 6; row++) {
    bodies[first + row] += size * work[at + Unknown.response + row];
    bodies[second + row] += size * work[at + Unknown.response + 6 + row];
  }
}

export class StiffFilms extends Dashpots {
  private work: Float64Array = new Float64Array(0);
  private readonly loads = new Float64Array(12);

  /** Changes the bodies' velocities, and empties the list. */
  solve(bodies: Float64Array, dt: number): void {
    if (this.end === 0) return;
    let size = this.prepare(bodies, dt);
    const { work, values } = this;
    const end = (this.end / Dashpot.length) * Unknown.length;
    for (let pass = 0; pass < MOST_PASSES && size > 0; pass++) {
      const step = size / this.multiply(bodies);
      let [next, error, scale] = [0, 0, 0];
      for (let at = 0; at < end; at += Unknown.length) {
        work[at + Unknown.impulse] += step * work[at + Unknown.direction];
        work[at + Unknown.residual] -= step * work[at + Unknown.product];
        const squared = square(work[at + Unknown.residual]);
        next += squared / work[at + Unknown.diagonal];
        error += squared / work[at + Unknown.compliance];
        scale += square(work[at + Unknown.impulse]) * work[at + Unknown.compliance];
      }
      if (error <= square(TOLERANCE) * scale) break;
      for (let at = 0; at < end; at += Unknown.length) {
        work[at + Unknown.direction] =
          work[at + Unknown.residual] / work[at + Unknown.diagonal] + (next / size) * work[at + Unknown.direction];
      }
      size = next;
    }
    for (let from = 0, at = 0; from < this.end; from += Dashpot.length, at += Unknown.length) {
      const first = values[from + Dashpot.firstBody] | 0;
      const second = values[from + Dashpot.secondBody] | 0;
      const impulse = work[at + Unknown.impulse];
      respond(bodies, first + ContactBody.velocity, second + ContactBody.velocity, work, at, impulse);
      this.push(from, impulse, bodies, first + ContactBody.filmImpulse, second + ContactBody.filmImpulse);
    }
    this.clear();
  }

  /** Starts from no impulses. Returns the residual's square over the diagonal. */
  private prepare(bodies: Float64Array, dt: number): number {
    this.work = grown(this.work, (this.end / Dashpot.length) * Unknown.length);
    const { work, values, loads } = this;
    let size = 0;
    for (let from = 0, at = 0; from < this.end; from += Dashpot.length, at += Unknown.length) {
      const first = values[from + Dashpot.firstBody] | 0;
      const second = values[from + Dashpot.secondBody] | 0;
      for (let index = 0; index < 12; index++) loads[index] = 0;
      this.push(from, 1, loads, 0, 6);
      for (let row = 0; row < 6; row++) {
        work[at + Unknown.response + row] = rowTimes(bodies, first + ContactBody.mobility + 6 * row, loads, 0);
        work[at + Unknown.response + 6 + row] = rowTimes(bodies, second + ContactBody.mobility + 6 * row, loads, 6);
      }
      const compliance = 1 / (values[from + Dashpot.resistance] * dt);
      const diagonal = compliance + this.rate(from, work, at + Unknown.response, at + Unknown.response + 6);
      const residual = -this.rate(from, bodies, first + ContactBody.velocity, second + ContactBody.velocity);
      work[at + Unknown.compliance] = compliance;
      work[at + Unknown.diagonal] = diagonal;
      work[at + Unknown.impulse] = 0;
      work[at + Unknown.residual] = residual;
      work[at + Unknown.direction] = residual / diagonal;
      size += (residual * residual) / diagonal;
    }
    return size;
  }

  /** Sets the matrix's product with the direction, and returns the direction's product with that. */
  private multiply(bodies: Float64Array): number {
    const { work, values } = this;
    for (let from = 0; from < this.end; from += Dashpot.length) {
      const first = (values[from + Dashpot.firstBody] | 0) + ContactBody.trial;
      const second = (values[from + Dashpot.secondBody] | 0) + ContactBody.trial;
      for (let row = 0; row < 6; row++) bodies[first + row] = bodies[second + row] = 0;
    }
    for (let from = 0, at = 0; from < this.end; from += Dashpot.length, at += Unknown.length) {
      const first = (values[from + Dashpot.firstBody] | 0) + ContactBody.trial;
      const second = (values[from + Dashpot.secondBody] | 0) + ContactBody.trial;
      respond(bodies, first, second, work, at, work[at + Unknown.direction]);
    }
    let sum = 0;
    for (let from = 0, at = 0; from < this.end; from += Dashpot.length, at += Unknown.length) {
      const first = (values[from + Dashpot.firstBody] | 0) + ContactBody.trial;
      const second = (values[from + Dashpot.secondBody] | 0) + ContactBody.trial;
      const direction = work[at + Unknown.direction];
      work[at + Unknown.product] = this.rate(from, bodies, first, second) + work[at + Unknown.compliance] * direction;
      sum += direction * work[at + Unknown.product];
    }
    return sum;
  }
}
