import { turn } from "../../bodies/rotation.js";
import { rotationMatrix, UPRIGHT } from "../../shapes/shape.js";
import { Member } from "../assembly.js";
import type { Placed } from "./surface.js";
import { invertSymmetric, Vector } from "./vector.js";

/** Where the block of a member's mobility begins that takes torque to spin. */
const TURNING = Member.mobility + 21;

const spin = new Vector();
const scratch = new Vector();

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

  /** A body `tumbles` if it is free to turn in 3D, and is not a plain sphere. */
  constructor(
    private readonly body: Placed,
    private readonly tumbles: boolean,
  ) {}

  begin(members: Float64Array, member: number): void {
    this.member = member;
    this.start.set(this.body.rotation);
    this.quaternion.set(UPRIGHT);
    rotationMatrix(this.turned, UPRIGHT);
    if (!this.tumbles) return;
    for (let index = 0; index < 9; index++)
      this.mobility[index] = members[member + TURNING + index + 3 * ((index / 3) | 0)];
    this.inertia.set(this.mobility);
    invertSymmetric(this.inertia);
    // The acceleration holds the gyroscopic term, −I⁻¹(ω × Iω), for which turning the inertia stands in here.
    spin.read(members, member + Member.spin);
    scratch.cross(spin, scratch.copy(spin).transform(this.inertia)).transform(this.mobility);
    scratch.addTo(members, member + Member.acceleration + 3, 1);
  }

  /** Follows a drift of the member. */
  drift(members: Float64Array, dt: number): void {
    const { body, member, turned, quaternion, start } = this;
    body.position.read(members, member + Member.position);
    if (body.sweep === 0) return;
    body.speed = body.sweep * spin.read(members, member + Member.spin).length();
    if (body.speed === 0) return;
    turn(quaternion, 0, dt * spin.x, dt * spin.y, dt * spin.z);
    if (this.tumbles) spin.transformBack(turned).transform(this.inertia).transform(turned);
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
      members[member + Member.spin + row] = scratch.dot(spin);
    }
  }

  /** Turns do not add up as vectors, so the member gets the rotation vector of their product. */
  finish(members: Float64Array): void {
    const sine = scratch.read(this.quaternion, 1).length();
    if (sine === 0) return;
    scratch.scale((2 * Math.atan2(sine, this.quaternion[0])) / sine).write(members, this.member + Member.rotation);
  }
}
