import { Vector } from "../../../geometry/vector.js";
import { grown } from "../../../grid/buffers.js";
import { square } from "../../../math/arithmetic.js";

/**
 * Offsets into the record of one way in which a film resists. Its rate is force · (U₁ − U₂) + torque₁ · ω₁ − torque₂ · ω₂,
 * and it pushes back along the same vectors. So any sum of dashpots is symmetric and dissipative.
 */
export const Dashpot = {
  force: 0,
  firstTorque: 3,
  secondTorque: 6,
  /** Over the fluid's density. */
  resistance: 9,
  /** In a SubStepSystem, the offsets of its two ContactBody records. */
  firstBody: 10,
  secondBody: 11,
  length: 12,
} as const;

export const NONE = new Vector();
const EMPTY = new Float64Array(0);
const torque = new Vector();

/** From each body's position to one point of a film. Both feel the force there, which keeps angular momentum. */
export interface Arms {
  firstArm: Vector;
  secondArm: Vector;
}

/** For a force along the line of two spheres' centres. */
export const CENTRES: Arms = { firstArm: NONE, secondArm: NONE };

export class Dashpots {
  values: Float64Array = EMPTY;
  end = 0;

  clear(): this {
    this.end = 0;
    return this;
  }

  /** Resists force · slip + couple · (ω₁ − ω₂), where the slip is the bodies' relative velocity at the point. */
  add(resistance: number, { firstArm, secondArm }: Arms, force: Vector, couple: Vector): void {
    if (resistance <= 0) return;
    const at = this.next();
    const { values } = this;
    force.write(values, at + Dashpot.force);
    torque.cross(firstArm, force).add(couple);
    torque.write(values, at + Dashpot.firstTorque);
    torque.cross(secondArm, force).add(couple);
    torque.write(values, at + Dashpot.secondTorque);
    values[at + Dashpot.resistance] = resistance;
  }

  /** Adds the dashpot at source[from], between two bodies. */
  copy(source: Float64Array, from: number, firstBody: number, secondBody: number): void {
    const at = this.next();
    const { values } = this;
    for (let index = 0; index <= Dashpot.resistance; index++) values[at + index] = source[from + index];
    values[at + Dashpot.firstBody] = firstBody;
    values[at + Dashpot.secondBody] = secondBody;
  }

  /** Given the offsets of the two bodies' six velocities. */
  rate(at: number, motions: Float64Array, first: number, second: number): number {
    const { values } = this;
    let rate = 0;
    for (let axis = 0; axis < 3; axis++) {
      rate +=
        values[at + Dashpot.force + axis] * (motions[first + axis] - motions[second + axis]) +
        values[at + Dashpot.firstTorque + axis] * motions[first + 3 + axis] -
        values[at + Dashpot.secondTorque + axis] * motions[second + 3 + axis];
    }
    return rate;
  }

  /** Adds a multiple of its force and torques to the two bodies' six loads. */
  push(at: number, size: number, loads: Float64Array, first: number, second: number): void {
    const { values } = this;
    for (let axis = 0; axis < 3; axis++) {
      const force = size * values[at + Dashpot.force + axis];
      loads[first + axis] += force;
      loads[second + axis] -= force;
      loads[first + 3 + axis] += size * values[at + Dashpot.firstTorque + axis];
      loads[second + 3 + axis] -= size * values[at + Dashpot.secondTorque + axis];
    }
  }

  /** About the share of its rate that it stops in unit time, given the offsets of the two bodies' maxMobility. */
  stiffness(at: number, maxMobilities: Float64Array, first: number, second: number): number {
    const { values } = this;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      sum +=
        square(values[at + Dashpot.force + axis]) * (maxMobilities[first] + maxMobilities[second]) +
        square(values[at + Dashpot.firstTorque + axis]) * maxMobilities[first + 1] +
        square(values[at + Dashpot.secondTorque + axis]) * maxMobilities[second + 1];
    }
    return values[at + Dashpot.resistance] * sum;
  }

  private next(): number {
    this.end += Dashpot.length;
    this.values = grown(this.values, this.end);
    return this.end - Dashpot.length;
  }
}
