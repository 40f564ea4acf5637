import { Sums } from "../coupling/records.js";
import { shellOf } from "../coupling/shell.js";
import type { Stage } from "../flow/stage.js";
import type { Bodies } from "./bodies.js";
import { invertFrom, rowTimes, shellMatrix } from "./inertia.js";
import type { Motion } from "./particle.js";
import { Body, gyration } from "./state.js";
import { shareBelow } from "./statistics.js";

/** The first of the six velocities that forces can change. */
const FIRST_FREE: Record<Motion, number> = { free: 0, pinned: 3, fixed: 6, prescribed: 6 };

/**
 * A light body's inertia is that of the fluid that its markers move. With many of them switched off, in a corner or an
 * outflow, too little is left to be stable. So its density ratio counts, for inertia alone, as at least this many
 * times the share of the shell that is off. Steady motion is not affected.
 */
const INERTIA_FLOOR = 2;

/**
 * ΔP arrives a stage late, and stages differ in length. These multiples of the first stage's ΔP, (τ − τ_before)/τ₃,
 * give each stage its due under steady acceleration. They add up to zero, so momentum is kept.
 */
const LEADS = [0.6, -1.2, 0.6];

/**
 * The fluid's part in the bodies' motion. Per unit fluid density, with W for velocity and angular velocity,
 * M for the body's inertia and L for that of its markers' shell, a stage of length τ solves
 *
 *   (M + L)(W_new − W) = Σ (Ũ − τλ) ΔV − L W + ΔP + τ (s − 1) V g + contact impulse / ρ
 *
 * Taking the shell implicitly is what keeps light bodies stable. ΔP is the change, over the stage before,
 * of the momentum of the fluid inside the body.
 */
export class Hydrodynamics {
  /** (M + L)⁻¹ for each body, zero where its motion is given. */
  readonly mobilities: Float64Array;
  /** dW/dt without contact, for each body. */
  readonly accelerations: Float64Array;
  /** Σ (Ũ − τλ) ΔV + ΔP for each body. */
  private readonly impulses: Float64Array;
  /** ΔP as the step's first stage found it. */
  private readonly firstChanges: Float64Array;
  /** Of each body's whole shell, in cells. */
  private readonly shellVolumes: Float64Array;
  /** The mass that a contact has to move, over the fluid's density. Infinite unless the body is free. */
  readonly masses: Float64Array;
  private readonly shell = new Float64Array(36);
  private readonly force = new Float64Array(6);
  private readonly cellVolume: number;

  constructor(private readonly bodies: Bodies) {
    const { spacing, dimension } = bodies.surroundings.domain;
    this.mobilities = new Float64Array(36 * bodies.count);
    this.accelerations = new Float64Array(6 * bodies.count);
    this.impulses = new Float64Array(6 * bodies.count);
    this.firstChanges = new Float64Array(6 * bodies.count);
    this.shellVolumes = Float64Array.from(
      bodies.particles,
      (_, id) => shellOf(dimension, bodies.radiusOf(id) / spacing).volume,
    );
    this.cellVolume = spacing ** dimension;
    this.masses = Float64Array.from(bodies.particles, ({ motion }, id) =>
      motion === "free"
        ? bodies.densityRatioOf(id) * bodies.volumeOf(id) + this.shellVolumes[id] * this.cellVolume
        : Number.POSITIVE_INFINITY,
    );
  }

  /** Sets a body's mobility and acceleration for this stage, from all bodies' Sums. */
  prepare(id: number, sums: Float64Array, stage: Stage): void {
    const { bodies, shell, force, mobilities, impulses } = this;
    const { records } = bodies;
    const { domain, gravity } = bodies.surroundings;
    const at = id * Body.length;
    const own = id * Sums.length;
    const volume = bodies.volumeOf(id);
    const moment = volume * gyration(domain.dimension, bodies.radiusOf(id));
    const ratio = bodies.densityRatioOf(id);
    const inside = this.fractionInside(id);
    const inertRatio = Math.max(ratio, INERTIA_FLOOR * (1 - sums[own + Sums.shell] / this.shellVolumes[id]));
    shellMatrix(shell, sums, own + Sums.shell, this.cellVolume, domain.spacing);
    mobilities.set(shell, 36 * id);
    for (let row = 0; row < 6; row++) {
      const unit = row < 3 ? this.cellVolume : this.cellVolume * domain.spacing;
      const inertia = row < 3 ? volume : moment;
      const interior = unit * sums[own + Sums.interior + row];
      const velocity = records[at + Body.velocity + row];
      const rigidChange = inside * inertia * (velocity - records[at + Body.lastVelocity + row]);
      const change = stage.startTime === 0 ? 0 : interior - records[at + Body.lastInterior + row] + rigidChange;
      records[at + Body.lastInterior + row] = interior;
      records[at + Body.lastVelocity + row] = velocity;
      if (stage.index === 0) this.firstChanges[6 * id + row] = change;
      const lead = LEADS[stage.index] * this.firstChanges[6 * id + row];
      impulses[6 * id + row] = unit * sums[own + Sums.markers + row] + change + lead;
      force[row] = (impulses[6 * id + row] - rowTimes(shell, 6 * row, records, at + Body.velocity)) / stage.duration;
      if (row < 3) force[row] += (ratio - 1) * volume * gravity[row];
      mobilities[36 * id + 7 * row] += inertRatio * inertia;
    }
    invertFrom(mobilities, 36 * id, FIRST_FREE[bodies.particles[id].motion]);
    for (let row = 0; row < 6; row++)
      this.accelerations[6 * id + row] = rowTimes(mobilities, 36 * id + 6 * row, force, 0);
  }

  /** Once the body has its new velocity: adds what the fluid gave it in this stage to the step's mean load. */
  recordLoad(id: number, sums: Float64Array, stage: Stage): void {
    const { records, surroundings } = this.bodies;
    const at = id * Body.length;
    shellMatrix(this.shell, sums, id * Sums.length + Sums.shell, this.cellVolume, surroundings.domain.spacing);
    for (let row = 0; row < 6; row++) {
      const impulse = this.impulses[6 * id + row] - rowTimes(this.shell, 6 * row, records, at + Body.velocity);
      const before = stage.index === 0 ? 0 : records[at + Body.load + row];
      records[at + Body.load + row] = before + (surroundings.fluidDensity * impulse) / stage.dt;
    }
  }

  /** The share of the body that is in the box: less than 1 while it leaves by an outflow. */
  private fractionInside(id: number): number {
    const { dimension, periodic, origin, size } = this.bodies.surroundings.domain;
    const radius = this.bodies.radiusOf(id);
    let fraction = 1;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = this.bodies.records[id * Body.length + Body.position + axis] - origin[axis];
      if (!periodic[axis]) fraction *= shareBelow(dimension, Math.min(offset, size[axis] - offset) / radius);
    }
    return fraction;
  }
}
