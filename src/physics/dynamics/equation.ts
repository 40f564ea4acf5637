import { square, wholePower } from "../../math/arithmetic.js";
import type { Bodies } from "../bodies/bodies.js";
import { inertiaOf, invertFrom, rowTimes, shellMatrix } from "../bodies/inertia.js";
import { responds } from "../bodies/kinds.js";
import { Body, shareBelow } from "../bodies/state.js";
import { Response, Sums } from "../coupling/records.js";
import type { Stage } from "../flow/stage.js";
import { VirtualMass } from "./virtual-mass.js";

/**
 * One body's equation of motion over a stage of length τ, to which a coupling method adds the fluid's terms.
 * Per unit fluid density, with W for velocity and angular velocity and M for the body's inertia,
 *
 *   (M + added) ΔW = impulse + τ (s − 1) V g + contact impulse / ρ
 *
 * D is the inertia of the fluid that the body displaces, and L that of its markers or its solid fraction. C is the
 * part of D that bodies which overlap it count as theirs.
 */
export class Equation {
  readonly added = new Float64Array(36);
  readonly impulse = new Float64Array(6);
  readonly displaced = new Float64Array(36);
  readonly covered = new Float64Array(36);
  readonly virtualMass: VirtualMass;
  private isCovered = false;
  /** The share of D that moves rigidly with the body, and is left out of its inertia. */
  rigidShare = 0;
  /** For inertia alone, the density ratio counts as at least this. */
  leastRatio = 0;
  readonly dimension: 2 | 3;
  // These three are set by begin.
  stage!: Stage;
  private sums!: Float64Array;
  private id = 0;
  private readonly shell = new Float64Array(36);
  /** The change inside each body as the step's first stage found it. */
  private readonly firstChanges: Float64Array;
  /** What turns each of six sums from cells into the case's units. */
  private readonly units: Float64Array;

  /** `markerVolumes` has that of all of each body's markers, in cells. */
  constructor(
    private readonly bodies: Bodies,
    private readonly markerVolumes: Float64Array,
  ) {
    const { spacing, dimension } = bodies.surroundings.domain;
    this.dimension = dimension;
    this.virtualMass = new VirtualMass(bodies);
    this.firstChanges = new Float64Array(6 * bodies.count);
    this.units = Float64Array.from({ length: 6 }, (_, row) => wholePower(spacing, dimension) * (row < 3 ? 1 : spacing));
  }

  /** Starts on a body, with no terms. `sums` holds the Sums of every body, by id. */
  begin(id: number, sums: Float64Array, stage: Stage): void {
    const { bodies } = this;
    const { shape, obstacle } = bodies.particles[id];
    const { spacing } = bodies.surroundings.domain;
    this.id = id;
    this.sums = sums;
    this.stage = stage;
    this.rigidShare = this.leastRatio = 0;
    this.added.fill(0);
    this.impulse.fill(0);
    const at = id * Body.length + Body.orientation;
    const radius = bodies.radiusOf(id);
    inertiaOf(this.displaced, "volume", shape, radius, this.dimension, bodies.records, at);
    // An obstacle's volume is not the one in the box.
    if (obstacle) this.displaced.fill(0);
    shellMatrix(this.shell, sums, id * Sums.length + Sums.shell, this.units[0], spacing);
    const covered = id * Sums.length + Sums.covered;
    const wasCovered = this.isCovered;
    this.isCovered = sums[covered] !== 0;
    if (this.isCovered || wasCovered) shellMatrix(this.covered, sums, covered, this.units[0], spacing);
  }

  get responds(): boolean {
    return responds(this.bodies.particles[this.id]);
  }

  get densityRatio(): number {
    return this.bodies.densityRatioOf(this.id);
  }

  /** νΔt/R², with the radius of the sphere that has the body's volume. */
  get diffusionNumber(): number {
    return ((this.bodies.surroundings.kinematicViscosity ?? 0) * this.stage.dt) / square(this.bodies.radiusOf(this.id));
  }

  get isObstacle(): boolean {
    return this.bodies.particles[this.id].obstacle !== undefined;
  }

  /** The share of the markers' volume that is switched on. */
  get shareOn(): number {
    return this.sums[this.id * Sums.length + Sums.shell] / (this.markerVolumes[this.id] || 1);
  }

  /** The share of it that is on and does not yield. */
  get shareFirm(): number {
    return Math.max(
      0,
      this.shareOn - this.sums[this.id * Sums.length + Sums.yielding] / (this.markerVolumes[this.id] || 1),
    );
  }

  /** The share of the body that is in the box: less than 1 while it leaves by an outflow. */
  get shareInside(): number {
    const { dimension, periodic, origin, size } = this.bodies.surroundings.domain;
    const { shape } = this.bodies.particles[this.id];
    const radius = this.bodies.radiusOf(this.id);
    let share = 1;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = this.bodies.records[this.id * Body.length + Body.position + axis] - origin[axis];
      const height = Math.min(offset, size[axis] - offset);
      if (!periodic[axis]) share *= shareBelow(dimension, height / (shape ? this.halfWidthAlong(axis) : radius));
    }
    return share;
  }

  /** The blocks' sum as it is. */
  addSum(): void {
    const from = this.id * Sums.length + Sums.forcing;
    for (let row = 0; row < 6; row++) this.impulse[row] += this.units[row] * this.sums[from + row];
  }

  /** A sum of the velocity at the markers, less that of their own motion, L W. */
  addSlip(): void {
    const velocity = this.id * Body.length + Body.velocity;
    this.addSum();
    for (let row = 0; row < 6; row++) this.impulse[row] -= rowTimes(this.shell, 6 * row, this.bodies.records, velocity);
  }

  /** Takes L implicitly. */
  addShell(): void {
    for (let index = 0; index < 36; index++) this.added[index] += this.shell[index];
  }

  /** Takes implicitly the L of sharp walls, whose nodes differ from component to component. */
  addResponse(): void {
    const { added, sums, units } = this;
    const { spacing } = this.bodies.surroundings.domain;
    const at = this.id * Sums.length;
    const couple = (row: number, column: number, value: number): void => {
      added[6 * row + column] += value;
      added[6 * column + row] += value;
    };
    for (let axis = 0; axis < 3; axis++) {
      const next = 3 + ((axis + 1) % 3);
      const last = 3 + ((axis + 2) % 3);
      added[7 * axis] += units[0] * sums[at + Response.volumes + axis];
      added[7 * (3 + axis)] += units[3] * spacing * sums[at + Response.squares + axis];
      couple(axis, next, units[3] * sums[at + Response.lastArms + axis]);
      couple(axis, last, -units[3] * sums[at + Response.nextArms + axis]);
      couple(next, last, -units[3] * spacing * sums[at + Response.products + axis]);
    }
  }

  addVirtualMass(): void {
    this.virtualMass.addTo(this, this.id);
  }

  /** Leaves out this share of D − C, in the first `rows`: the grid's fluid already carries it. */
  removeDisplaced(share: number, rows = 6): void {
    if (rows === 6) this.rigidShare = share;
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < rows; column++)
        this.added[6 * row + column] -= share * (this.displaced[6 * row + column] - this.covered[6 * row + column]);
    }
  }

  /** From this row on: the change, since the stage before, of the momentum inside, and `lead` times the step's first. */
  addInteriorChange(firstRow: number, lead = 0): void {
    const { id, displaced, stage, firstChanges } = this;
    const { records, particles } = this.bodies;
    const at = id * Body.length;
    if (particles[id].obstacle) {
      // The fluid in it is held rigid.
      for (let index = 6 * firstRow; index < 36; index++) this.added[index] += this.covered[index];
      return;
    }
    const inside = this.shareInside;
    const isShaped = particles[id].shape !== undefined;
    const coveredChange = this.isCovered ? this.coveredChange(firstRow) : undefined;
    for (let row = firstRow; row < 6; row++) {
      const interior = this.units[row] * this.sums[id * Sums.length + Sums.interior + row];
      // D turns with a shape, so its record keeps D W.
      const rigid = isShaped
        ? rowTimes(displaced, 6 * row, records, at + Body.velocity)
        : records[at + Body.velocity + row];
      const rigidChange =
        inside * (isShaped ? 1 : displaced[7 * row]) * (rigid - records[at + Body.lastVelocity + row]) -
        (coveredChange?.[row] ?? 0);
      const change = stage.startTime === 0 ? 0 : interior - records[at + Body.lastInterior + row] + rigidChange;
      records[at + Body.lastInterior + row] = interior;
      records[at + Body.lastVelocity + row] = rigid;
      if (stage.index === 0) firstChanges[6 * id + row] = change;
      this.impulse[row] += change + lead * firstChanges[6 * id + row];
    }
    if (isShaped) addTransport(this.impulse, inside * stage.duration, displaced, records, at + Body.velocity);
  }

  /** The trapezoidal rule between this step's load and that of the step before. */
  averageWithLast(): void {
    const { records } = this.bodies;
    const { duration, startTime } = this.stage;
    for (let row = 0, at = this.id * Body.length + Body.lastInterior; row < 6; row++, at++) {
      const load = this.impulse[row] / duration;
      if (startTime > 0) this.impulse[row] = (duration * (load + records[at])) / 2;
      records[at] = load;
    }
  }

  /** C ΔW over the stage before, for the rows of W from this one on. A shape's record has D W in place of W. */
  private coveredChange(firstRow: number): number[] {
    const { displaced, id } = this;
    const { records, particles } = this.bodies;
    const at = id * Body.length;
    const rows = [0, 1, 2, 3, 4, 5];
    const last = records.subarray(at + Body.lastVelocity);
    const inverse = displaced.slice();
    invertFrom(inverse, 0, firstRow);
    const change = Float64Array.from(rows, (row) => {
      const before = particles[id].shape ? rowTimes(inverse, 6 * row, last, 0) : last[row];
      return row < firstRow ? 0 : records[at + Body.velocity + row] - before;
    });
    return rows.map((row) => rowTimes(this.covered, 6 * row, change, 0));
  }

  /** That of the ellipsoid with the same second moment along the axis. */
  private halfWidthAlong(axis: number): number {
    const { displaced } = this;
    const trace = (displaced[21] + displaced[28] + displaced[35]) / 2;
    return Math.sqrt(((this.dimension + 2) * (trace - displaced[7 * (3 + axis)])) / displaced[0]) || 1;
  }
}

/** Angular momentum is taken about the moving centre, so its rate of change has the term U × P, with P from inertia · W. */
export function addTransport(
  target: Float64Array,
  factor: number,
  inertia: Float64Array,
  motion: Float64Array,
  at: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    const crossed =
      motion[at + next] * rowTimes(inertia, 6 * last, motion, at) -
      motion[at + last] * rowTimes(inertia, 6 * next, motion, at);
    target[3 + axis] += factor * crossed;
  }
}
