// Which bodies touch or overlap, among those that contact does not measure: before a run, or with given motions.

import { findCandidatesAmong } from "../../geometry/neighbours/cell-search.js";
import { combined, Space, shiftsWithin } from "../../geometry/neighbours/space.js";
import { rotationMatrix } from "../../geometry/rotation.js";
import { type Probe, probesOf } from "../../geometry/shapes/probes.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { dot, lengthOf, minus, stepped, times } from "../../geometry/vector.js";
import { perAxis, type Triple } from "../../grid/domain.js";
import type { Bodies } from "./bodies.js";
import { Body } from "./state.js";

/** Two bodies, or a body twice. `shift` moves the second to the periodic image that is meant. */
export interface Couple {
  first: number;
  second: number;
  shift: Triple;
}

function positionOf({ records }: Bodies, id: number): Float64Array {
  return records.subarray(id * Body.length + Body.position, id * Body.length + Body.position + 3);
}

/** The rows of the matrix that turns a body's axes into those of the box. */
export function rowsOf({ records }: Bodies, id: number): Triple<Triple> {
  const rotation = rotationMatrix(new Float64Array(9), records, id * Body.length + Body.orientation);
  return perAxis((row) => perAxis((column) => rotation[3 * row + column]));
}

/** The signed distance from a body, given the arm from its position. */
function distanceFrom(bodies: Bodies, id: number): (arm: Triple) => number {
  const { shape } = bodies.particles[id];
  if (!shape) return (arm) => lengthOf(arm) - bodies.radiusOf(id);
  const [x, y, z] = rowsOf(bodies, id);
  return (arm) => solidOf(shape).distance(...stepped(stepped(times(x, arm[0]), arm[1], y), arm[2], z));
}

/** Whether a body, at `arm` from another, has a point nearer to it than `gap`. A container has no points to try. */
function reaches(bodies: Bodies, id: number, other: number, arm: Triple, gap: number): boolean {
  const { shape } = bodies.particles[id];
  if (shape?.inverted) return bodies.particles[other].shape?.inverted === true;
  const distance = distanceFrom(bodies, other);
  if (distance(arm) - bodies.reachOf(id) >= gap) return false;
  if (!shape) return true;
  const rows = rowsOf(bodies, id);
  const distanceAt = (point: Triple): number => distance(perAxis((axis) => arm[axis] + dot(rows[axis], point)));
  const search = ({ point, radius, children }: Probe): boolean =>
    distanceAt(point) - radius < gap && (children.length === 0 || children.some(search));
  const { root, core } = probesOf(shape);
  return distanceAt(core) < gap || search(root);
}

/** Whether their surfaces are nearer than `gap`. A negative one is a depth of overlap. */
export function areWithin(bodies: Bodies, { first, second, shift }: Couple, gap: number): boolean {
  const arm = stepped(minus(positionOf(bodies, second), positionOf(bodies, first)), 1, shift);
  const [isFirstRound, isSecondRound] = [first, second].map((id) => !bodies.particles[id].shape);
  // From a sphere the answer is exact.
  if (isSecondRound) return reaches(bodies, second, first, arm, gap);
  if (reaches(bodies, first, second, times(arm, -1), gap)) return true;
  return !isFirstRound && reaches(bodies, second, first, arm, gap);
}

/** The couples among these bodies, with their own images, whose bounding spheres are within `gap`. */
export function* couplesAmong(bodies: Bodies, ids: readonly number[], gap: number): Generator<Couple> {
  const space = new Space(bodies.surroundings.domain, []);
  const spheres = new Float64Array(4 * ids.length);
  for (const [index, id] of ids.entries()) {
    spheres.set(positionOf(bodies, id), 4 * index);
    spheres[4 * index + 3] = bodies.reachOf(id);
  }
  const obstacles = new Set([...ids.keys()].filter((index) => bodies.particles[ids[index]].obstacle));
  const { starts, partners } = findCandidatesAmong(space, spheres, Math.max(gap, 0), obstacles);
  const shortest = Math.min(...space.periods.filter(Boolean));
  for (const [index, first] of ids.entries()) {
    if (2 * bodies.reachOf(first) + gap > shortest) yield* imagesOf(bodies, space, first, first, gap);
    for (const partner of partners.subarray(starts[index], starts[index + 1]))
      yield* imagesOf(bodies, space, first, ids[partner], gap);
  }
}

/** The images of the second body whose bounding spheres are within `gap` of the first's. */
export function imagesOf(bodies: Bodies, { periods }: Space, first: number, second: number, gap: number): Couple[] {
  const pair = [bodies.particles[first], bodies.particles[second]];
  const arm = minus(positionOf(bodies, second), positionOf(bodies, first));
  const isEndless = pair.some(({ shape }) => shape?.inverted);
  const limit = isEndless ? Number.POSITIVE_INFINITY : bodies.reachOf(first) + bodies.reachOf(second) + gap;
  // A body that has images is less than two periods long, however far it reaches along other axes.
  const along = (axis: number): number[] =>
    periods[axis] === 0 || pair.some(({ obstacle }) => obstacle?.spans[axis])
      ? [0]
      : shiftsWithin(arm[axis], periods[axis], Math.min(limit, 2 * periods[axis] + Math.abs(gap)));
  return combined(perAxis(along))
    .filter((shift) => (first !== second || shift.some(Boolean)) && lengthOf(stepped(arm, 1, shift)) < limit)
    .map((shift) => ({ first, second, shift }));
}
