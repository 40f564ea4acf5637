import type { PlacedSurface } from "../../../geometry/collision/surface.js";
import { rotationMatrix, turn, UPRIGHT } from "../../../geometry/rotation.js";
import { invertSymmetric, Vector } from "../../../geometry/vector.js";
import { atan2 } from "../../../math/elementary.js";
import { ContactBody } from "../contact-body.js";

/** Where the block of a body's mobility begins that takes torque to spin. */
const TURNING = ContactBody.mobility + 21;
/** Below this angle θ, three terms of their series give cos(θ/2) and sin(θ/2)/θ to round-off. */
const SLIGHT = 0.01;

/** Offsets into what a body keeps through a stage. */
const State = {
  /** Its turn since the start. */
  quaternion: 0,
  /** At the start: its rotation matrix, and its mobility for torque and spin. */
  rotation: 4,
  mobility: 13,
  length: 22,
} as const;

const spin = new Vector();
const finalSpin = new Vector();
const scratch = new Vector();
const freeTurn = new Float64Array(4);
const freeRotation = new Float64Array(9);
const mobility = new Float64Array(9);
const inertia = new Float64Array(9);
/** Of the drift in hand: its rotation vector, the angular momentum, and the matrix of the turn since the stage began. */
const angle = new Float64Array(3);
const momentum = new Float64Array(3);
const turned = new Float64Array(9);

/** Sets the `momentum` M⁻¹ω, and corrects the `angle` to that of the spin halfway through the drift, which keeps the energy. */
function addPrecession(bodies: Float64Array, body: number, dt: number): void {
  const x = bodies[body + ContactBody.spin];
  const y = bodies[body + ContactBody.spin + 1];
  const z = bodies[body + ContactBody.spin + 2];
  const xx = bodies[body + TURNING];
  const xy = bodies[body + TURNING + 1];
  const xz = bodies[body + TURNING + 2];
  const yy = bodies[body + TURNING + 7];
  const yz = bodies[body + TURNING + 8];
  const zz = bodies[body + TURNING + 14];
  // Cramer's rule, from the cofactors.
  const overXX = yy * zz - yz * yz;
  const overXY = xz * yz - xy * zz;
  const overXZ = xy * yz - xz * yy;
  const overYZ = xy * xz - xx * yz;
  const inverse = 1 / (xx * overXX + xy * overXY + xz * overXZ);
  momentum[0] = inverse * (overXX * x + overXY * y + overXZ * z);
  momentum[1] = inverse * (overXY * x + (xx * zz - xz * xz) * y + overYZ * z);
  momentum[2] = inverse * (overXZ * x + overYZ * y + (xx * yy - xy * xy) * z);
  const torqueX = momentum[1] * z - momentum[2] * y;
  const torqueY = momentum[2] * x - momentum[0] * z;
  const torqueZ = momentum[0] * y - momentum[1] * x;
  const half = (dt * dt) / 2;
  angle[0] += half * (xx * torqueX + xy * torqueY + xz * torqueZ);
  angle[1] += half * (xy * torqueX + yy * torqueY + yz * torqueZ);
  angle[2] += half * (xz * torqueX + yz * torqueY + zz * torqueZ);
}

/** Writes the rotation matrix T R, where T is the turn and R the matrix at the start. */
function turnSurface(rotation: Float64Array, state: Float64Array): void {
  for (let column = 0; column < 3; column++) {
    const x = state[State.rotation + column];
    const y = state[State.rotation + 3 + column];
    const z = state[State.rotation + 6 + column];
    rotation[column] = turned[0] * x + turned[1] * y + turned[2] * z;
    rotation[3 + column] = turned[3] * x + turned[4] * y + turned[5] * z;
    rotation[6 + column] = turned[6] * x + turned[7] * y + turned[8] * z;
  }
}

/** Writes the mobility T M Tᵀ, and the spin that it gives the `momentum`. */
function turnMobility(bodies: Float64Array, body: number, state: Float64Array): void {
  const from = State.mobility;
  for (let row = 0; row < 3; row++) {
    const turnX = turned[3 * row];
    const turnY = turned[3 * row + 1];
    const turnZ = turned[3 * row + 2];
    const halfX = state[from] * turnX + state[from + 1] * turnY + state[from + 2] * turnZ;
    const halfY = state[from + 3] * turnX + state[from + 4] * turnY + state[from + 5] * turnZ;
    const halfZ = state[from + 6] * turnX + state[from + 7] * turnY + state[from + 8] * turnZ;
    const x = turned[0] * halfX + turned[1] * halfY + turned[2] * halfZ;
    const y = turned[3] * halfX + turned[4] * halfY + turned[5] * halfZ;
    const z = turned[6] * halfX + turned[7] * halfY + turned[8] * halfZ;
    const at = body + TURNING + 6 * row;
    bodies[at] = x;
    bodies[at + 1] = y;
    bodies[at + 2] = z;
    bodies[body + ContactBody.spin + row] = x * momentum[0] + y * momentum[1] + z * momentum[2];
  }
}

/** Turns by the `angle`. A sub-step's is nearly always so small that it needs no root, division or full sine. */
function turnSlightly(state: Float64Array): void {
  const at = State.quaternion;
  const x = angle[0];
  const y = angle[1];
  const z = angle[2];
  const squared = x * x + y * y + z * z;
  if (squared > SLIGHT * SLIGHT) {
    turn(state, at, x, y, z);
    return;
  }
  const oldW = state[at];
  const oldX = state[at + 1];
  const oldY = state[at + 2];
  const oldZ = state[at + 3];
  // One of Newton's steps takes the round-off out of its length.
  const scale = 1.5 - 0.5 * (oldW * oldW + oldX * oldX + oldY * oldY + oldZ * oldZ);
  const cosine = scale * (1 - squared * (1 / 8 - squared * (1 / 384)));
  const sine = scale * (1 / 2 - squared * (1 / 48 - squared * (1 / 3840)));
  state[at] = cosine * oldW - sine * (x * oldX + y * oldY + z * oldZ);
  state[at + 1] = cosine * oldX + sine * (x * oldW + y * oldZ - z * oldY);
  state[at + 2] = cosine * oldY + sine * (y * oldW + z * oldX - x * oldZ);
  state[at + 3] = cosine * oldZ + sine * (z * oldW + x * oldY - y * oldX);
}

/** Carries a body's surface through the sub-steps. Its inertia turns with it, at constant angular momentum. */
export class RotationIntegrator {
  private readonly state = new Float64Array(State.length);
  private body = 0;

  /** A body `tumbles` if it is free to turn in 3D, and is neither a plain sphere nor an obstacle. */
  constructor(
    private readonly placed: PlacedSurface,
    private readonly tumbles: boolean,
  ) {}

  begin(bodies: Float64Array, body: number, duration: number): void {
    this.body = body;
    const { state, placed } = this;
    for (let index = 0; index < 4; index++) state[State.quaternion + index] = UPRIGHT[index];
    for (let index = 0; index < 9; index++) state[State.rotation + index] = placed.rotation[index];
    if (!this.tumbles) return;
    for (let index = 0; index < 9; index++) {
      const value = bodies[body + TURNING + index + 3 * ((index / 3) | 0)];
      state[State.mobility + index] = mobility[index] = inertia[index] = value;
    }
    invertSymmetric(inertia);
    this.removeGyroscopicTerm(bodies, duration);
  }

  /**
   * The stage's acceleration has lost I⁻¹(I_new − I) ω_new/τ to the turning of the inertia, as if nothing touched the
   * body. The sub-steps turn the inertia themselves, so they get that back.
   */
  private removeGyroscopicTerm(bodies: Float64Array, duration: number): void {
    const acceleration = this.body + ContactBody.acceleration + 3;
    spin.read(bodies, this.body + ContactBody.spin);
    finalSpin.read(bodies, acceleration).scale(duration).add(spin);
    const { x, y, z } = spin.add(finalSpin).scale(duration / 2);
    freeTurn.set(UPRIGHT);
    turn(freeTurn, 0, x, y, z);
    rotationMatrix(freeRotation, freeTurn);
    scratch.copy(finalSpin).transformBack(freeRotation).transform(inertia).transform(freeRotation);
    scratch
      .transform(mobility)
      .add(finalSpin, -1)
      .addTo(bodies, acceleration, 1 / duration);
  }

  /** Follows a drift of the body. Every body does this in every sub-step, so it works in plain numbers. */
  drift(bodies: Float64Array, dt: number): void {
    const { placed, body, state, tumbles } = this;
    placed.position.read(bodies, body + ContactBody.position);
    if (placed.turningRadius === 0) return;
    const x = bodies[body + ContactBody.spin];
    const y = bodies[body + ContactBody.spin + 1];
    const z = bodies[body + ContactBody.spin + 2];
    const speed = placed.turningRadius * Math.sqrt(x * x + y * y + z * z);
    bodies[body + ContactBody.turningSpeed] = speed;
    if (speed === 0) return;
    angle[0] = dt * x;
    angle[1] = dt * y;
    angle[2] = dt * z;
    if (tumbles) addPrecession(bodies, body, dt);
    turnSlightly(state);
    rotationMatrix(turned, state, State.quaternion);
    turnSurface(placed.rotation, state);
    if (tumbles) turnMobility(bodies, body, state);
  }

  /** Turns do not add up as vectors, so the body gets the rotation vector of their product. */
  finish(bodies: Float64Array): void {
    const sine = scratch.read(this.state, State.quaternion + 1).length();
    if (sine === 0) return;
    scratch
      .scale((2 * atan2(sine, this.state[State.quaternion])) / sine)
      .write(bodies, this.body + ContactBody.rotation);
  }
}
