import { DivergedError, InputError } from "../../errors.js";
import { FACE_NAMES } from "../../grid/domain.js";
import { type Bodies, sizeOf } from "../bodies/bodies.js";
import { Body } from "../bodies/state.js";
import type { Boundary } from "../flow/settings.js";

export interface Departure {
  id: number;
  face: string;
}

/** Stops the run before a body that is not finite reaches the blocks. */
export function checkFinite(bodies: Bodies): void {
  const { records } = bodies;
  for (let id = 0, at = 0; id < bodies.count; id++, at += Body.length) {
    const size =
      sizeOf(records, at + Body.position) + sizeOf(records, at + Body.velocity) + sizeOf(records, at + Body.spin);
    if (!Number.isFinite(size) && bodies.isOwn(id))
      throw new DivergedError(`the motion of particle ${bodies.caseIdOf(id)} is no longer finite`);
  }
}

/** Removes the bodies whose centre has crossed an outflow. */
export function removeDeparted(bodies: Bodies, boundaries: readonly Boundary[], time: number): Departure[] {
  const { dimension, periodic, origin, size } = bodies.surroundings.domain;
  const departures: Departure[] = [];
  for (let axis = 0; axis < dimension; axis++) {
    for (let id = 0; id < bodies.count && !periodic[axis]; id++) {
      const offset = bodies.records[id * Body.length + Body.position + axis] - origin[axis];
      if ((offset >= 0 && offset <= size[axis]) || !bodies.isActive(id) || bodies.particles[id].obstacle) continue;
      const index = 2 * axis + (offset < 0 ? 0 : 1);
      const face = FACE_NAMES[index];
      if (boundaries[index].type === "outflow") {
        bodies.records[id * Body.length + Body.present] = 0;
        departures.push({ id: bodies.caseIdOf(id), face });
      } else if (bodies.particles[id].prescribed) {
        throw new InputError(
          `At t = ${time} the prescribed velocity of particle ${bodies.caseIdOf(id)} takes it through the face ${face}. ` +
            "Change the velocity, end the run earlier, or make that face an outflow.",
        );
      } else {
        throw new DivergedError(`particle ${bodies.caseIdOf(id)} went through the face ${face}`);
      }
    }
  }
  return departures;
}

/** The order in which `removeDeparted` finds them among all bodies: by axis, then by id. */
export function compareDepartures(one: Departure, other: Departure): number {
  return one.face.charCodeAt(0) - other.face.charCodeAt(0) || one.id - other.id;
}
