// The gap between two bodies: the least of one's signed distance over the other. It is negative where they overlap.

import { extentAlong } from "../../geometry/shapes/extent.js";
import { isPrimitive } from "../../geometry/shapes/primitives.js";
import { type Probe, probesOf } from "../../geometry/shapes/probes.js";
import { lengthOf, minus, stepped, times, unit, uphill } from "../../geometry/vector.js";
import type { Triple } from "../../grid/domain.js";
import type { AnyBody } from "./body.js";

export interface Gap {
  width: number;
  /** The direction in which to move the first body to widen the gap. */
  normal: Triple;
}

const DESCENT_STEPS = 24;
/** A body this many times the size of the other has probes too far apart to add anything. */
const LOPSIDED = 3;

/** `shift` moves the first body to one of its periodic images. Undefined if the gap is `limit` or more. */
export function gapBetween(first: AnyBody, second: AnyBody, shift: Triple, limit: number): Gap | undefined {
  const offset = stepped(minus(first.position, second.position), 1, shift);
  if (isBall(first) && isBall(second)) {
    const width = lengthOf(offset) - first.solid.reach - second.solid.reach;
    return width < limit ? { width, normal: unit(offset) } : undefined;
  }
  if (isClearAlongCentres(first, second, offset, limit)) return undefined;
  const [firstRank, secondRank] = [rankOf(first), rankOf(second)];
  // Corners are found by their own body's probes. Smooth bodies have none, so there one search is enough.
  const isSmooth = first.shape.outline.kind === "ellipsoid" && second.shape.outline.kind === "ellipsoid";
  const forward = firstRank <= LOPSIDED * secondRank ? deepest(first, second, offset, limit) : undefined;
  const isSettled = secondRank >= LOPSIDED * firstRank || (isSmooth && firstRank <= LOPSIDED * secondRank);
  const backward = isSettled ? undefined : deepest(second, first, times(offset, -1), limit);
  if (!backward || (forward && forward.width <= backward.width)) return forward;
  return { width: backward.width, normal: times(backward.normal, -1) };
}

/** The lower, the better a body is to search from. A ball needs no search, and a container cannot be searched. */
function rankOf({ shape, solid }: AnyBody): number {
  if (shape.inverted) return Infinity;
  return shape.outline.kind === "ball" ? 0 : solid.reach;
}

/** Whether it is a sphere about its own position. */
function isBall({ shape: { outline, inverted }, solid }: AnyBody): boolean {
  return outline.kind === "ball" && !inverted && solid.reach === outline.radius;
}

function isClearAlongCentres(first: AnyBody, second: AnyBody, offset: Triple, limit: number): boolean {
  if (first.shape.inverted || second.shape.inverted) return false;
  const [apart, direction] = [lengthOf(offset), unit(offset)];
  const extentOf = (body: AnyBody, sign: number): number =>
    isPrimitive(body.shape.outline)
      ? extentAlong(body.shape, ...body.toBody(...times(direction, sign)))
      : body.solid.reach;
  return apart - extentOf(first, -1) - extentOf(second, 1) >= limit;
}

/** The point of `body` that is deepest in `other`. `offset` runs from the position of `other` to that of `body`. */
function deepest(body: AnyBody, other: AnyBody, offset: Triple, limit: number): Gap | undefined {
  const { dimension, outline, centre } = body.shape;
  const [originX, originY, originZ] = other.toBody(...offset);
  if (other.solid.distance(originX, originY, originZ) - body.solid.reach >= limit) return undefined;
  const [alongX, alongY, alongZ] = [body.toBox(1, 0, 0), body.toBox(0, 1, 0), body.toBox(0, 0, 1)].map((axis) =>
    other.toBody(...axis),
  );
  /** The other's distance, in this body's axes. */
  const field = (x: number, y: number, z: number): number =>
    other.solid.distance(
      originX + x * alongX[0] + y * alongY[0] + z * alongZ[0],
      originY + x * alongX[1] + y * alongY[1] + z * alongZ[1],
      originZ + x * alongX[2] + y * alongY[2] + z * alongZ[2],
    );
  const fine = 1e-6 * body.solid.reach;
  const gapAt = (point: Triple, width: number): Gap | undefined =>
    width < limit ? { width, normal: body.toBox(...uphill(field, point, fine, dimension)) } : undefined;
  if (outline.kind === "ball") return gapAt(centre, field(...centre) - outline.radius);

  const { root, spacing, core } = probesOf(body.shape);
  let [best, least]: [Triple | undefined, number] = [undefined, limit + spacing];
  function search({ point, radius, children }: Probe, found: number): void {
    if (found - radius >= least) return;
    if (children.length === 0) [best, least] = [point, found];
    const values = children.map((child) => field(child.point[0], child.point[1], child.point[2]));
    // The most promising child goes first, so that it rules out the others.
    const first = values.indexOf(Math.min(...values));
    for (let at = 0; at < children.length; at++)
      search(children[(first + at) % children.length], values[(first + at) % children.length]);
  }
  // No surface is inside the other when two bodies coincide, or when this one holds all of the other.
  const inner = [core];
  if (!other.shape.inverted && other.solid.reach < body.solid.reach) {
    const heart = body.toBody(...minus(other.toBox(...probesOf(other.shape).core), offset));
    if (body.solid.distance(...heart) < 0) inner.push(heart);
  }
  for (const point of inner) if (field(...point) < 0) search({ point, radius: 0, children: [] }, field(...point));
  search(root, field(...root.point));
  if (!best) return undefined;

  // Projected gradient descent finds what lies between the probes.
  let point: Triple = best;
  let slope = uphill(field, point, fine, dimension);
  for (let [pass, step] = [0, spacing]; pass < DESCENT_STEPS && step > 1e-3 * spacing; pass++) {
    const trial = nearestIn(body, stepped(point, -step, slope), fine);
    const found = field(...trial);
    if (found >= least) {
      step *= 0.3;
      continue;
    }
    const gain = least - found;
    [point, least, step] = [trial, found, Math.min(1.5 * step, 2 * spacing)];
    if (gain < Math.max(fine, 0.01 * Math.abs(least))) break;
    slope = uphill(field, point, fine, dimension);
  }
  return gapAt(point, least);
}

/** The point itself if it is in the body. */
function nearestIn({ solid, shape }: AnyBody, point: Triple, fine: number): Triple {
  const outside = solid.distance(...point);
  return outside > 0 ? stepped(point, -outside, uphill(solid.distance, point, fine, shape.dimension)) : point;
}
