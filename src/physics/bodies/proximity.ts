// Which bodies touch or overlap, among those that contact does not measure: before a run, or with given motions.

import { isGapBelow } from "../../geometry/nearest/gap.js";
import { findCandidates } from "../../geometry/neighbours/candidates.js";
import { closeShifts } from "../../geometry/neighbours/periodic-images.js";
import { PosedShape } from "../../geometry/shapes/posed-shape.js";
import { lengthOf, minus, stepped, times } from "../../geometry/vector.js";
import type { Triple } from "../../grid/domain.js";
import type { Bodies } from "./bodies.js";
import { Body, partOf } from "./state.js";

/** Two bodies, or a body twice. `shift` moves the second to the periodic image that is meant. */
export interface BodyPair {
  first: number;
  second: number;
  shift: Triple;
}

function positionOf({ records }: Bodies, id: number): Float64Array {
  return partOf(records, id, Body.position);
}

/** Undefined for a plain sphere. */
export function posedShapeOf(bodies: Bodies, id: number): PosedShape | undefined {
  const { shape } = bodies.particles[id];
  return shape && new PosedShape(shape, positionOf(bodies, id), partOf(bodies.records, id, Body.orientation, 4));
}

/** Whether their surfaces are nearer than `gap`. A negative one is a depth of overlap. */
export function areWithin(bodies: Bodies, { first, second, shift }: BodyPair, gap: number): boolean {
  const [one, other] = [posedShapeOf(bodies, first), posedShapeOf(bodies, second)];
  if (one && other) return isGapBelow(other, one, shift, gap);
  // From a sphere the answer is exact.
  const arm = stepped(minus(positionOf(bodies, second), positionOf(bodies, first)), 1, shift);
  if (other) return other.distanceAt(times(arm, -1)) - bodies.reachOf(first) < gap;
  return (one ? one.distanceAt(arm) : lengthOf(arm) - bodies.radiusOf(first)) - bodies.reachOf(second) < gap;
}

/** The pairs among these bodies, with their own images, whose bounding spheres are within `gap`. */
export function* closePairsAmong(bodies: Bodies, ids: readonly number[], gap: number): Generator<BodyPair> {
  const centres = new Float64Array(3 * ids.length);
  for (const [index, id] of ids.entries()) centres.set(positionOf(bodies, id), 3 * index);
  const radii = Float64Array.from(ids, (id) => searchRadiusOf(bodies, id));
  const { starts, partners } = findCandidates({ centres, radii }, bodies.surroundings.domain, Math.max(gap, 0));
  for (const [index, first] of ids.entries()) {
    yield* ownCloseImages(bodies, first, gap);
    for (const partner of partners.subarray(starts[index], starts[index + 1]))
      yield* closeImages(bodies, first, ids[partner], gap);
  }
}

/** An obstacle may be near any body. */
export function searchRadiusOf(bodies: Bodies, id: number): number {
  return bodies.particles[id].obstacle ? Infinity : bodies.reachOf(id);
}

/** A body's own images whose bounding spheres are within `gap` of its own. */
export function ownCloseImages(bodies: Bodies, id: number, gap: number): BodyPair[] {
  const { periodic, size } = bodies.surroundings.domain;
  const isLong = size.some((period, axis) => periodic[axis] && 2 * bodies.reachOf(id) + gap > period);
  return isLong ? closeImages(bodies, id, id, gap) : [];
}

/** The images of the second body whose bounding spheres are within `gap` of the first's. */
function closeImages(bodies: Bodies, first: number, second: number, gap: number): BodyPair[] {
  const pair = [bodies.particles[first], bodies.particles[second]];
  const arm = minus(positionOf(bodies, second), positionOf(bodies, first));
  const reach = pair.some(({ shape }) => shape?.inverted) ? Infinity : bodies.reachOf(first) + bodies.reachOf(second);
  const spans = pair.map(({ obstacle }) => obstacle?.spans);
  return closeShifts(arm, reach, gap, bodies.surroundings.domain, spans)
    .filter((shift) => first !== second || shift.some(Boolean))
    .map((shift) => ({ first, second, shift }));
}
