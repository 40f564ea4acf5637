import type { PlacedSurface } from "../../../geometry/collision/surface.js";
import { rotationMatrix, turn, UPRIGHT } from "../../../geometry/rotation.js";
import { invertSymmetric, Vector } from "../../../geometry/vector.js";
import { atan2 } from "../../../math/elementary.js";
import { ContactBody } from "../contact-body.js";

/** Where the block of a body's mobility begins that takes torque to spin. */
const TURNING = ContactBody.mobility + 21;

const spin = new Vector();
const momentum = new Vector();
const finalSpin = new Vector();
const scratch = new Vector();
const freeTurn = new Float64Array(4);
const freeRotation = new Float64Array(9);

/** Carries a body's surface through the sub-steps. Its inertia turns with it, at constant angular momentum. */
export class RotationIntegrator {
  /** The body's rotation matrix at the start of the stage, and its turn since then, as a quaternion and a matrix. */
  private readonly start = new Float64Array(9);
  private readonly quaternion = new Float64Array(4);
  private readonly turned = new Float64Array(9);
  /** For torque and spin, at the start of the stage. */
  private readonly mobility = new Float64Array(9);
  private readonly inertia = new Float64Array(9);
  private body = 0;

  /** A body `tumbles` if it is free to turn in 3D, and is neither a plain sphere nor an obstacle. */
  constructor(
    private readonly placed: PlacedSurface,
    private readonly tumbles: boolean,
  ) {}

  begin(bodies: Float64Array, body: number, duration: number): void {
    this.body = body;
    this.start.set(this.placed.rotation);
    this.quaternion.set(UPRIGHT);
    rotationMatrix(this.turned, UPRIGHT);
    if (!this.tumbles) return;
    for (let index = 0; index < 9; index++)
      this.mobility[index] = bodies[body + TURNING + index + 3 * ((index / 3) | 0)];
    this.inertia.set(this.mobility);
    invertSymmetric(this.inertia);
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
    scratch.copy(finalSpin).transformBack(freeRotation).transform(this.inertia).transform(freeRotation);
    scratch
      .transform(this.mobility)
      .add(finalSpin, -1)
      .addTo(bodies, acceleration, 1 / duration);
  }

  /** Follows a drift of the body. */
  drift(bodies: Float64Array, dt: number): void {
    const { placed, body, turned, quaternion, start } = this;
    placed.position.read(bodies, body + ContactBody.position);
    if (placed.turningRadius === 0) return;
    placed.turningSpeed = placed.turningRadius * spin.read(bodies, body + ContactBody.spin).length();
    if (placed.turningSpeed === 0) return;
    if (this.tumbles) {
      // The spin halfway through the drift keeps the energy.
      momentum.copy(spin).transformBack(turned).transform(this.inertia).transform(turned);
      scratch.cross(momentum, spin);
      const rows = body + TURNING;
      scratch.set(scratch.dotAt(bodies, rows), scratch.dotAt(bodies, rows + 6), scratch.dotAt(bodies, rows + 12));
      spin.add(scratch, dt / 2);
    }
    turn(quaternion, 0, dt * spin.x, dt * spin.y, dt * spin.z);
    rotationMatrix(turned, quaternion);
    for (let column = 0; column < 3; column++) {
      scratch.set(start[column], start[3 + column], start[6 + column]).transform(turned);
      placed.rotation[column] = scratch.x;
      placed.rotation[3 + column] = scratch.y;
      placed.rotation[6 + column] = scratch.z;
    }
    if (!this.tumbles) return;
    for (let row = 0; row < 3; row++) {
      scratch
        .read(turned, 3 * row)
        .transform(this.mobility)
        .transform(turned);
      scratch.write(bodies, body + TURNING + 6 * row);
      bodies[body + ContactBody.spin + row] = scratch.dot(momentum);
    }
  }

  /** Turns do not add up as vectors, so the body gets the rotation vector of their product. */
  finish(bodies: Float64Array): void {
    const sine = scratch.read(this.quaternion, 1).length();
    if (sine === 0) return;
    scratch.scale((2 * atan2(sine, this.quaternion[0])) / sine).write(bodies, this.body + ContactBody.rotation);
  }
}
