import type { Placed } from "../../../geometry/collision/surface.js";
import { rotationMatrix, turn, UPRIGHT } from "../../../geometry/rotation.js";
import { invertSymmetric, Vector } from "../../../geometry/vector.js";
import { atan2 } from "../../../math/elementary.js";
import { Member } from "../contact-body.js";

/** Where the block of a member's mobility begins that takes torque to spin. */
const TURNING = Member.mobility + 21;

const spin = new Vector();
const momentum = new Vector();
const finalSpin = new Vector();
const scratch = new Vector();
const freeTurn = new Float64Array(4);
const freeRotation = new Float64Array(9);

/** Carries a member's surface through the sub-steps. Its inertia turns with it, at constant angular momentum. */
export class Rotor {
  /** The body's rotation matrix at the start of the stage, and its turn since then, as a quaternion and a matrix. */
  private readonly start = new Float64Array(9);
  private readonly quaternion = new Float64Array(4);
  private readonly turned = new Float64Array(9);
  /** For torque and spin, at the start of the stage. */
  private readonly mobility = new Float64Array(9);
  private readonly inertia = new Float64Array(9);
  private member = 0;

  /** A body `tumbles` if it is free to turn in 3D, and is neither a plain sphere nor an obstacle. */
  constructor(
    private readonly body: Placed,
    private readonly tumbles: boolean,
  ) {}

  begin(members: Float64Array, member: number, duration: number): void {
    this.member = member;
    this.start.set(this.body.rotation);
    this.quaternion.set(UPRIGHT);
    rotationMatrix(this.turned, UPRIGHT);
    if (!this.tumbles) return;
    for (let index = 0; index < 9; index++)
      this.mobility[index] = members[member + TURNING + index + 3 * ((index / 3) | 0)];
    this.inertia.set(this.mobility);
    invertSymmetric(this.inertia);
    this.removeGyroscopicTerm(members, duration);
  }

  /**
   * The stage's acceleration has lost I⁻¹(I_new − I) ω_new/τ to the turning of the inertia, as if nothing touched the
   * body. The sub-steps turn the inertia themselves, so they get that back.
   */
  private removeGyroscopicTerm(members: Float64Array, duration: number): void {
    const acceleration = this.member + Member.acceleration + 3;
    spin.read(members, this.member + Member.spin);
    finalSpin.read(members, acceleration).scale(duration).add(spin);
    const { x, y, z } = spin.add(finalSpin).scale(duration / 2);
    freeTurn.set(UPRIGHT);
    turn(freeTurn, 0, x, y, z);
    rotationMatrix(freeRotation, freeTurn);
    scratch.copy(finalSpin).transformBack(freeRotation).transform(this.inertia).transform(freeRotation);
    scratch
      .transform(this.mobility)
      .add(finalSpin, -1)
      .addTo(members, acceleration, 1 / duration);
  }

  /** Follows a drift of the member. */
  drift(members: Float64Array, dt: number): void {
    const { body, member, turned, quaternion, start } = this;
    body.position.read(members, member + Member.position);
    if (body.sweep === 0) return;
    body.speed = body.sweep * spin.read(members, member + Member.spin).length();
    if (body.speed === 0) return;
    if (this.tumbles) {
      // The spin halfway through the drift keeps the energy.
      momentum.copy(spin).transformBack(turned).transform(this.inertia).transform(turned);
      scratch.cross(momentum, spin);
      const rows = member + TURNING;
      scratch.set(scratch.dotAt(members, rows), scratch.dotAt(members, rows + 6), scratch.dotAt(members, rows + 12));
      spin.add(scratch, dt / 2);
    }
    turn(quaternion, 0, dt * spin.x, dt * spin.y, dt * spin.z);
    rotationMatrix(turned, quaternion);
    for (let column = 0; column < 3; column++) {
      scratch.set(start[column], start[3 + column], start[6 + column]).transform(turned);
      body.rotation[column] = scratch.x;
      body.rotation[3 + column] = scratch.y;
      body.rotation[6 + column] = scratch.z;
    }
    if (!this.tumbles) return;
    for (let row = 0; row < 3; row++) {
      scratch
        .read(turned, 3 * row)
        .transform(this.mobility)
        .transform(turned);
      scratch.write(members, member + TURNING + 6 * row);
      members[member + Member.spin + row] = scratch.dot(momentum);
    }
  }

  /** Turns do not add up as vectors, so the member gets the rotation vector of their product. */
  finish(members: Float64Array): void {
    const sine = scratch.read(this.quaternion, 1).length();
    if (sine === 0) return;
    scratch.scale((2 * atan2(sine, this.quaternion[0])) / sine).write(members, this.member + Member.rotation);
  }
}
