import { ClosestPair } from "../../../geometry/collision/closest-pair.js";
import { AXES, Vector } from "../../../geometry/vector.js";
import { ContactBody } from "../contact-body.js";

const [scratch, normal, firstLever, secondLever] = Array.from({ length: 4 }, () => new Vector());

/** The acceleration along a force and torque that they give the ContactBody at bodies[body]. */
function inverseMassOf(bodies: Float64Array, body: number, force: Vector, torque: Vector): number {
  const at = body + ContactBody.mobility;
  let sum = 0;
  for (let row = 0; row < 6; row++) {
    const load = row < 3 ? force.along(row) : torque.along(row - 3);
    if (load !== 0) sum += load * (force.dotAt(bodies, at + 6 * row) + torque.dotAt(bodies, at + 6 * row + 3));
  }
  return sum;
}

/** A point at which two bodies touch, or soon may. Masses and forces are over the fluid's density. */
export class ContactPoint extends ClosestPair {
  /** From each body's position to the middle of the gap. Both feel the force there, which keeps angular momentum. */
  readonly firstArm = new Vector();
  readonly secondArm = new Vector();
  /** arm × normal */
  readonly firstLever = new Vector();
  readonly secondLever = new Vector();
  /** The first arm when the point was found. */
  readonly anchor = new Vector();
  /** The rate at which the gap opens. */
  opening = 0;
  /** The masses that a force at this point meets: along the normal, and on average across it. */
  mass = 0;
  tangentialMass = 0;
  /** Of a round film: the factor of the leadingTerm, the rest of the resistance, and the gap when they were set. */
  leading = 0;
  weaker = 0;
  measuredGap = 0;
  /** The history: the stretch of the tangential spring, and the last normal force. */
  readonly stretch = new Vector();
  force = 0;
  /** For the constraint: the least opening rate allowed. */
  target = 0;
  /** The argument of jointInverseMass. */
  weight = 0;

  /** Readies a point that a search has found. It may have served another pair, of which nothing must remain. */
  begin(): void {
    this.setArms();
    this.anchor.copy(this.firstArm);
    this.stretch.set(0, 0, 0);
    this.opening = this.mass = this.tangentialMass = 0;
    this.leading = this.weaker = this.measuredGap = 0;
    this.force = this.target = this.weight = 0;
  }

  setArms(): void {
    this.firstArm.copy(this.first.point).add(this.normal, -this.gap / 2);
    this.firstLever.cross(this.firstArm, this.normal);
    this.setSecondArm();
  }

  setSecondArm(): void {
    this.secondLever.cross(this.betweenOf(this.secondArm).add(this.firstArm), this.normal);
  }

  /** The part along the normal of one body's motion at the point, given its six velocities or accelerations. */
  firstRate(values: Float64Array, at: number): number {
    return this.normal.dotAt(values, at) + this.firstLever.dotAt(values, at + 3);
  }

  secondRate(values: Float64Array, at: number): number {
    return this.normal.dotAt(values, at) + this.secondLever.dotAt(values, at + 3);
  }

  /** Given the offsets of the two ContactBody records. */
  setMasses(bodies: Float64Array, first: number, second: number, dimension: number): void {
    const normalInverse = this.inverseMassAlong(this.normal, bodies, first, second);
    let trace = 0;
    for (let axis = 0; axis < dimension; axis++) trace += this.inverseMassAlong(AXES[axis], bodies, first, second);
    this.mass = 1 / normalInverse;
    this.tangentialMass = (dimension - 1) / (trace - normalInverse);
  }

  private inverseMassAlong(force: Vector, bodies: Float64Array, first: number, second: number): number {
    return (
      inverseMassOf(bodies, first, force, scratch.cross(this.firstArm, force)) +
      inverseMassOf(bodies, second, force, scratch.cross(this.secondArm, force))
    );
  }
}

/** Σ wᵢ Δuᵢ: the change of the opening rates when each point gets the impulse wᵢ, its `weight`. */
export function jointInverseMass(points: ContactPoint[], bodies: Float64Array, first: number, second: number): number {
  normal.set(0, 0, 0);
  firstLever.set(0, 0, 0);
  secondLever.set(0, 0, 0);
  for (const point of points) {
    normal.add(point.normal, point.weight);
    firstLever.add(point.firstLever, point.weight);
    secondLever.add(point.secondLever, point.weight);
  }
  return inverseMassOf(bodies, first, normal, firstLever) + inverseMassOf(bodies, second, normal, secondLever);
}
