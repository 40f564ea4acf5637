import { turn } from "../../geometry/rotation.js";
import type { Bodies } from "../bodies/bodies.js";
import { FIRST_FREE, inertiaOf, invertFrom, rowTimes } from "../bodies/inertia.js";
import { Body } from "../bodies/state.js";
import type { FluidResponse } from "../contact/fluid-response.js";
import type { Stage } from "../flow/stage.js";
import type { BodyRule } from "./body-rule.js";
import { addTransport, Equation } from "./equation.js";
import { massesOf } from "./masses.js";

/** Each pass gains a factor of about the angle that the body turns in the stage. */
const TURNING_PASSES = 4;

/** The fluid's part in the bodies' motion: solves each body's Equation, as the coupling method assembles it. */
export class Hydrodynamics implements FluidResponse {
  readonly mobilities: Float64Array;
  readonly accelerations: Float64Array;
  readonly masses: Float64Array;
  /** For each body, its `added` matrix, and impulse + added · W. The fluid's impulse is that, less added · W_new. */
  private readonly added: Float64Array;
  readonly impulses: Float64Array;
  private readonly equation: Equation;
  private readonly inertia = new Float64Array(36);
  private readonly turned = new Float64Array(36);
  private readonly force = new Float64Array(6);
  private readonly motion = new Float64Array(6);
  private readonly orientation = new Float64Array(4);
  /** The momentum that turning takes from the body, and from the fluid that it displaces. */
  private readonly bodyTurning = new Float64Array(6);
  private readonly fluidTurning = new Float64Array(6);

  constructor(
    private readonly bodies: Bodies,
    private readonly method: BodyRule,
  ) {
    const { markerVolumes, masses } = massesOf(bodies, method);
    this.masses = masses;
    this.mobilities = new Float64Array(36 * bodies.count);
    this.added = new Float64Array(36 * bodies.count);
    this.accelerations = new Float64Array(6 * bodies.count);
    this.impulses = new Float64Array(6 * bodies.count);
    this.equation = new Equation(bodies, markerVolumes);
  }

  /** Sets a body's mobility and acceleration for this stage, from all bodies' Sums. */
  prepare(id: number, sums: Float64Array, stage: Stage): void {
    const { bodies, equation, force, mobilities, accelerations } = this;
    const { added, impulse, displaced } = equation;
    const { gravity } = bodies.surroundings;
    const ratio = this.assemble(id, sums, stage);
    for (let row = 0; row < 6; row++) {
      // Weight acts at the centre of mass, and buoyancy at the centre of the volume.
      const buoyancy =
        displaced[6 * row] * gravity[0] + displaced[6 * row + 1] * gravity[1] + displaced[6 * row + 2] * gravity[2];
      force[row] = impulse[row] / stage.duration + (row < 3 ? bodies.densityRatioOf(id) - 1 : -1) * buoyancy;
    }
    for (let row = 0; row < 6; row++) accelerations[6 * id + row] = rowTimes(mobilities, 36 * id + 6 * row, force, 0);
    const { shape, obstacle, motion } = bodies.particles[id];
    if (shape && !obstacle && motion !== "fixed") this.addTurning(id, ratio, stage.duration);
    this.added.set(added, 36 * id);
    for (let row = 0; row < 6; row++)
      this.impulses[6 * id + row] =
        impulse[row] + rowTimes(added, 6 * row, bodies.records, id * Body.length + Body.velocity);
  }

  /** For a body that has moved without the fluid: writes the change of W that the fluid's impulse then gives. */
  correct(id: number, sums: Float64Array, stage: Stage, change: Float64Array): void {
    const { impulse, covered } = this.equation;
    this.assemble(id, sums, stage);
    for (let row = 0; row < 6; row++) {
      change[row] = rowTimes(this.mobilities, 36 * id + 6 * row, impulse, 0);
      // The move was made before it was known how much of the body others cover.
      this.impulses[6 * id + row] +=
        impulse[row] - stage.duration * rowTimes(covered, 6 * row, this.accelerations, 6 * id);
    }
  }

  addFilmImpulse(id: number, values: Float64Array, at: number, factor: number): void {
    for (let row = 0; row < 6; row++) this.impulses[6 * id + row] += factor * values[at + row];
  }

  /** Once contact has given a body its new velocity. */
  afterContact(id: number, { duration }: Stage): void {
    this.equation.virtualMass.afterContact(id, this.accelerations, duration);
  }

  /** Once the body has its new velocity: adds what the fluid gave it in this stage to the step's mean load. */
  recordLoad(id: number, stage: Stage): void {
    const { records, surroundings } = this.bodies;
    const at = id * Body.length;
    for (let row = 0; row < 6; row++) {
      const impulse =
        this.impulses[6 * id + row] - rowTimes(this.added, 36 * id + 6 * row, records, at + Body.velocity);
      const before = stage.index === 0 ? 0 : records[at + Body.load + row];
      records[at + Body.load + row] = before + (surroundings.fluidDensity * impulse) / stage.dt;
    }
  }

  /** Builds the equation and sets the mobility. Returns the density ratio that counts for inertia. */
  private assemble(id: number, sums: Float64Array, stage: Stage): number {
    const { bodies, equation, mobilities } = this;
    const { shape, motion } = bodies.particles[id];
    equation.begin(id, sums, stage);
    this.method.assemble(equation);
    const ratio = Math.max(bodies.densityRatioOf(id), equation.leastRatio);
    const inertia = shape
      ? this.inertiaAt(this.inertia, "mass", id, bodies.records, id * Body.length + Body.orientation)
      : equation.displaced;
    for (let index = 0; index < 36; index++)
      mobilities[36 * id + index] = equation.added[index] + ratio * inertia[index];
    invertFrom(mobilities, 36 * id, FIRST_FREE[motion]);
    // In 2D no fluid resists a motion out of the plane, so round-off in a contact's geometry would grow.
    for (let row = 2; row < 5 && equation.dimension === 2; row++) {
      for (let other = 0; other < 6; other++)
        mobilities[36 * id + 6 * row + other] = mobilities[36 * id + 6 * other + row] = 0;
    }
    return ratio;
  }

  /**
   * Euler's equations, in the form that keeps angular momentum: the inertia G becomes G_new as the body turns through
   * τ (ω + ω_new)/2, which takes the momentum (G_new − G) W_new.
   */
  private addTurning(id: number, ratio: number, duration: number): void {
    const { equation, motion, orientation, force, accelerations, bodyTurning, fluidTurning } = this;
    const { records } = this.bodies;
    const at = id * Body.length;
    const pushed = Array.from(force);
    for (let pass = 0; pass < TURNING_PASSES; pass++) {
      for (let row = 0; row < 6; row++)
        motion[row] = records[at + Body.velocity + row] + duration * accelerations[6 * id + row];
      for (let index = 0; index < 4; index++) orientation[index] = records[at + Body.orientation + index];
      const angle = (axis: number): number => (duration * (records[at + Body.spin + axis] + motion[3 + axis])) / 2;
      turn(orientation, 0, angle(0), angle(1), angle(2));
      this.turningOf(bodyTurning, "mass", id, this.inertia);
      this.turningOf(fluidTurning, "volume", id, equation.displaced);
      addTransport(fluidTurning, duration, equation.displaced, motion, 0);
      for (let row = 0; row < 6; row++)
        force[row] = pushed[row] - (ratio * bodyTurning[row] - equation.rigidShare * fluidTurning[row]) / duration;
      for (let row = 0; row < 6; row++)
        accelerations[6 * id + row] = rowTimes(this.mobilities, 36 * id + 6 * row, force, 0);
    }
    for (let row = 0; row < 6; row++) equation.impulse[row] += equation.rigidShare * fluidTurning[row];
  }

  private turningOf(target: Float64Array, weight: "mass" | "volume", id: number, before: Float64Array): void {
    const after = this.inertiaAt(this.turned, weight, id, this.orientation, 0);
    for (let row = 0; row < 6; row++)
      target[row] = rowTimes(after, 6 * row, this.motion, 0) - rowTimes(before, 6 * row, this.motion, 0);
  }

  private inertiaAt(
    target: Float64Array,
    weight: "mass" | "volume",
    id: number,
    orientation: Float64Array,
    at: number,
  ): Float64Array {
    const { shape } = this.bodies.particles[id];
    return inertiaOf(target, weight, shape, this.bodies.radiusOf(id), this.equation.dimension, orientation, at);
  }
}
