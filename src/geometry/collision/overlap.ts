// Features stand for endless wedges and half-spaces. Near a thin tip those can overlap where the solids do not.

import type { Touch } from "../../physics/contact/shapes/contact-point.js";
import { Vector } from "../vector.js";
import type { Witness } from "./closest-point.js";

const point = new Vector();
const along = new Vector();
const across = new Vector();
const scratch = new Vector();

/** How far to go along one edge to get from `point`, in the other body's axes, to the plane that halves the other. */
function toMiddleOf(other: Witness, own: Witness): number {
  const { direction, limits, centre } = other.feature;
  across.cross(direction, limits[0]);
  const distance = scratch.difference(centre, point).dot(across) / (along.dot(across) || 1);
  const fromCentre = scratch
    .copy(own.point)
    .transformBack(own.body.rotation)
    .add(own.feature.centre, -1)
    .dot(own.feature.direction);
  return Math.max(-own.feature.radius - fromCentre, Math.min(distance, own.feature.radius - fromCentre));
}

/** The signed distance of one side's point from the other solid. An edge that crosses an edge is tried within it. */
function distanceInto(other: Witness, own: Witness, touch: Touch): number {
  const { rotation, surface } = other.body;
  touch
    .betweenOf(point)
    .scale(own === touch.first ? 1 : -1)
    .add(own.point)
    .transformBack(rotation);
  if (own.feature.form === "line" && other.feature.form === "line" && !own.feature.squares && !other.feature.squares) {
    own.directionOf(along).transformBack(rotation);
    point.add(along, toMiddleOf(other, own));
  }
  const distance = surface.distance(point.x, point.y, point.z);
  if (own.feature.form !== "plane") return distance;
  // Beyond a concave border, a face's point may have left its own solid.
  const { x, y, z } = point.copy(own.point).transformBack(own.body.rotation);
  return Math.max(distance, own.body.surface.distance(x, y, z));
}

/** Whether the solids themselves meet at a touch with a negative gap, to within `margin`. */
export function trulyOverlaps(touch: Touch, margin: number): boolean {
  const { first, second } = touch;
  return distanceInto(second, first, touch) < margin || distanceInto(first, second, touch) < margin;
}
