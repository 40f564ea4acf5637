import { evaluate } from "../../formula/evaluate.js";
import { turn } from "../../geometry/rotation.js";
import type { Bodies } from "../bodies/bodies.js";
import type { Particle } from "../bodies/particle.js";
import { Body } from "../bodies/state.js";
import { ContactBody } from "../contact/contact-body.js";
import { Contacts, type WholeRun } from "../contact/contacts.js";
import type { ContactSettings } from "../contact/settings.js";
import type { FlowSettings } from "../flow/settings.js";
import type { Stage } from "../flow/stage.js";
import type { BodyRule } from "./body-rule.js";
import { Hydrodynamics } from "./hydrodynamics.js";

/** One of the six given velocities of a prescribed body. */
function givenAt(prescribed: NonNullable<Particle["prescribed"]>, row: number, time: number): number {
  return evaluate(row < 3 ? prescribed.velocity[row] : prescribed.angularVelocity[row - 3], 0, 0, 0, time);
}

/** Moves the bodies through a stage: `prepare`, then the contacts' `resolve`, then `finish`. */
export class Motion {
  readonly contacts: Contacts;
  readonly hydrodynamics: Hydrodynamics;
  /** A body's displacement and rotation vector over the stage. */
  private readonly travel = new Float64Array(6);

  constructor(
    private readonly bodies: Bodies,
    flow: FlowSettings,
    private readonly contact: ContactSettings,
    private readonly method: BodyRule,
    whole?: WholeRun,
  ) {
    this.hydrodynamics = new Hydrodynamics(bodies, method);
    this.contacts = new Contacts(bodies, this.hydrodynamics, flow, contact, method.gridGaps, whole);
  }

  /** `sums` holds the Sums of every body, by id. The contacts' pairs must be those of the present positions. */
  prepare(stage: Stage, sums: Float64Array): void {
    const { bodies, hydrodynamics } = this;
    for (let id = 0; id < bodies.count; id++) {
      if (bodies.isActive(id)) hydrodynamics.prepare(id, sums, stage);
      else if (bodies.isObstacle(id)) hydrodynamics.impulses.fill(0, 6 * id, 6 * id + 6);
      else continue;
      const { prescribed } = bodies.particles[id];
      for (let row = 0; row < 6 && prescribed; row++) {
        const change = givenAt(prescribed, row, stage.endTime) - bodies.records[id * Body.length + Body.velocity + row];
        hydrodynamics.accelerations[6 * id + row] = change / stage.duration;
      }
    }
    this.method.meetFixed?.(bodies, hydrodynamics.accelerations, stage, this.contact.restitution);
  }

  finish(stage: Stage): void {
    const { bodies, hydrodynamics, contacts } = this;
    for (let id = 0; id < bodies.count; id++) {
      if (!bodies.isActive(id) && !bodies.isObstacle(id)) continue;
      const offset = contacts.sorter.offsetOf[id];
      if (offset < 0 || bodies.particles[id].prescribed) this.move(id, stage);
      else this.follow(id, offset);
      if (offset >= 0) hydrodynamics.afterContact(id, stage);
      bodies.wrap(id);
      hydrodynamics.recordLoad(id, stage);
    }
  }

  /** After a stage without the fluid: adds its impulses. They act at mid-stage, unless that could undo a contact. */
  correct(stage: Stage, sums: Float64Array): void {
    const { bodies, hydrodynamics, travel: change } = this;
    const { records } = bodies;
    for (let id = 0, at = 0; id < bodies.count; id++, at += Body.length) {
      if (bodies.isActive(id)) hydrodynamics.correct(id, sums, stage, change);
      else if (bodies.isObstacle(id)) change.fill(0);
      else continue;
      for (let row = 0; row < 6; row++) records[at + Body.velocity + row] += change[row];
      hydrodynamics.recordLoad(id, stage);
      const half = this.contacts.sorter.offsetOf[id] < 0 ? stage.duration / 2 : 0;
      for (let axis = 0; axis < 3; axis++) records[at + Body.position + axis] += half * change[axis];
      turn(records, at + Body.orientation, half * change[3], half * change[4], half * change[5]);
      bodies.wrap(id);
    }
  }

  /** The whole stage in one go, for a body that contact does not deflect. */
  private move(id: number, { duration, startTime, endTime }: Stage): void {
    const { travel } = this;
    const { records } = this.bodies;
    const { prescribed } = this.bodies.particles[id];
    const at = id * Body.length;
    for (let row = 0; row < 6; row++) {
      const before = records[at + Body.velocity + row];
      const after = prescribed
        ? givenAt(prescribed, row, endTime)
        : before + duration * this.hydrodynamics.accelerations[6 * id + row];
      const middle = prescribed ? givenAt(prescribed, row, startTime + duration / 2) : (before + after) / 2;
      records[at + Body.velocity + row] = after;
      // Simpson's rule, which is exact for a constant acceleration.
      travel[row] = (duration / 6) * (before + 4 * middle + after);
    }
    for (let axis = 0; axis < 3; axis++) records[at + Body.position + axis] += travel[axis];
    turn(records, at + Body.orientation, travel[3], travel[4], travel[5]);
  }

  /** Takes over the outcome of a body's sub-steps. */
  private follow(id: number, offset: number): void {
    const { records } = this.bodies;
    const { bodies: states } = this.contacts.sorter.system;
    const at = id * Body.length;
    for (let axis = 0; axis < 3; axis++)
      records[at + Body.position + axis] = states[offset + ContactBody.position + axis];
    for (let row = 0; row < 6; row++) records[at + Body.velocity + row] = states[offset + ContactBody.velocity + row];
    const rotation = offset + ContactBody.rotation;
    turn(records, at + Body.orientation, states[rotation], states[rotation + 1], states[rotation + 2]);
  }
}
