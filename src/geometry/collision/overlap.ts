// Features stand for endless wedges and half-spaces. Near a thin tip those can overlap where the solids do not.

import { Vector } from "../vector.js";
import type { ClosestPair } from "./closest-pair.js";
import type { ClosestPoint } from "./closest-point.js";
import type { PlacedSurface } from "./surface.js";
import type { SurfacePair } from "./surface-pair.js";

const point = new Vector();
const along = new Vector();
const across = new Vector();
const scratch = new Vector();

/** How far to go along one edge to get from `point`, in the other body's axes, to the plane that halves the other. */
function toMiddleOf(other: ClosestPoint, own: ClosestPoint): number {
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
function distanceInto(other: ClosestPoint, own: ClosestPoint, pair: ClosestPair): number {
  const { rotation, surface } = other.body;
  pair
    .betweenOf(point)
    .scale(own === pair.first ? 1 : -1)
    .add(own.point)
    .transformBack(rotation);
  if (own.feature.form === "line" && other.feature.form === "line" && !own.feature.squares && !other.feature.squares) {
    own.directionOf(along).transformBack(rotation);
    point.add(along, toMiddleOf(other, own));
  }
  const distance = surface.distance(point.x, point.y, point.z);
  if (own.feature.form !== "plane") return distance;
  // Beyond a concave border, a face's point may have left its own solid.
  return Math.max(distance, own.body.distanceAt(point.copy(own.point)));
}

/** Whether the solids themselves meet at closest points with a negative gap, to within `margin`. */
export function trulyOverlaps(pair: ClosestPair, margin: number): boolean {
  const { first, second } = pair;
  return distanceInto(second, first, pair) < margin || distanceInto(first, second, pair) < margin;
}

/** Whether one body's position lies inside the other, where a search may find no overlap. */
export function isBuried(pair: SurfacePair): boolean {
  const isInside = (body: PlacedSurface, other: PlacedSurface, sign: number): boolean =>
    body.surface.distance(0, 0, 0) < 0 && other.distanceAt(pair.betweenOf(point).scale(sign)) < 0;
  return isInside(pair.first, pair.second, 1) || isInside(pair.second, pair.first, -1);
}
