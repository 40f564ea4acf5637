// The gap between two bodies: the least of one's signed distance over the other. It is negative where they overlap.
// Contact finds its gaps by pairs of features instead. Seeded packings depend on the bits of this measure.

import type { Triple } from "../../grid/domain.js";
import { extentAlong } from "../shapes/extent.js";
import type { PosedShape } from "../shapes/posed-shape.js";
import { type Distance, isPrimitive } from "../shapes/primitives.js";
import { type SampleNode, surfaceSamplesOf } from "../shapes/surface-samples.js";
import { lengthOf, minus, stepped, times, unit, uphill } from "../vector.js";

export interface Gap {
  width: number;
  /** The direction in which to move the first body to widen the gap. */
  normal: Triple;
}

const DESCENT_STEPS = 24;
/** A body this many times the size of the other has samples too far apart to add anything. */
const SIZE_RATIO = 3;

/** `shift` moves the first body to one of its periodic images. Undefined if the gap is `limit` or more. */
export function gapBetween(first: PosedShape, second: PosedShape, shift: Triple, limit: number): Gap | undefined {
  const offset = stepped(minus(first.position, second.position), 1, shift);
  if (isBall(first) && isBall(second)) {
    const width = lengthOf(offset) - first.solid.reach - second.solid.reach;
    return width < limit ? { width, normal: unit(offset) } : undefined;
  }
  if (isClearAlongCentres(first, second, offset, limit)) return undefined;
  const [firstRank, secondRank] = [rankOf(first), rankOf(second)];
  // Corners are found by their own body's samples. Smooth bodies have none, so there one search is enough.
  const isSmooth = first.shape.outline.kind === "ellipsoid" && second.shape.outline.kind === "ellipsoid";
  const forward = firstRank <= SIZE_RATIO * secondRank ? deepest(first, second, offset, limit) : undefined;
  const isSettled = secondRank >= SIZE_RATIO * firstRank || (isSmooth && firstRank <= SIZE_RATIO * secondRank);
  const backward = isSettled ? undefined : deepest(second, first, times(offset, -1), limit);
  if (!backward || (forward && forward.width <= backward.width)) return forward;
  return { width: backward.width, normal: times(backward.normal, -1) };
}

/** Whether the gap at some sample of their surfaces is below `limit`. It is quicker, and does not look between them. */
export function isGapBelow(first: PosedShape, second: PosedShape, shift: Triple, limit: number): boolean {
  function reaches(body: PosedShape, other: PosedShape, offset: Triple): boolean {
    // A container has no points to try.
    if (body.shape.inverted) return other.shape.inverted;
    if (other.distanceAt(offset) - body.solid.reach >= limit) return false;
    const field: Distance = (x, y, z) => other.distanceAt(stepped(offset, 1, body.toBox(x, y, z)));
    const { root, core } = surfaceSamplesOf(body.shape);
    return field(...core) < limit || lowestSample(field, [root], limit, limit) !== undefined;
  }
  const offset = stepped(minus(first.position, second.position), 1, shift);
  return reaches(first, second, offset) || reaches(second, first, times(offset, -1));
}

/** The sample at which a distance is least, if that is below `limit`. The search ends at any that is below `enough`. */
function lowestSample(
  field: Distance,
  roots: SampleNode[],
  limit: number,
  enough = -Infinity,
): { point: Triple; least: number } | undefined {
  let [best, least]: [Triple | undefined, number] = [undefined, limit];
  function search({ point, radius, children }: SampleNode, found: number): void {
    if (found - radius >= least || least < enough) return;
    if (children.length === 0) [best, least] = [point, found];
    const values = children.map((child) => field(child.point[0], child.point[1], child.point[2]));
    // The most promising child goes first, so that it rules out the others.
    const first = values.indexOf(Math.min(...values));
    for (let at = 0; at < children.length; at++)
      search(children[(first + at) % children.length], values[(first + at) % children.length]);
  }
  for (const root of roots) search(root, field(...root.point));
  return best && { point: best, least };
}

/** The lower, the better a body is to search from. A ball needs no search, and a container cannot be searched. */
function rankOf({ shape, solid }: PosedShape): number {
  if (shape.inverted) return Infinity;
  return shape.outline.kind === "ball" ? 0 : solid.reach;
}

/** Whether it is a sphere about its own position. */
function isBall({ shape: { outline, inverted }, solid }: PosedShape): boolean {
  return outline.kind === "ball" && !inverted && solid.reach === outline.radius;
}

function isClearAlongCentres(first: PosedShape, second: PosedShape, offset: Triple, limit: number): boolean {
  if (first.shape.inverted || second.shape.inverted) return false;
  const [apart, direction] = [lengthOf(offset), unit(offset)];
  const extentOf = (body: PosedShape, sign: number): number =>
    isPrimitive(body.shape.outline)
      ? extentAlong(body.shape, ...body.toBody(...times(direction, sign)))
      : body.solid.reach;
  return apart - extentOf(first, -1) - extentOf(second, 1) >= limit;
}

/** The point of `body` that is deepest in `other`. `offset` runs from the position of `other` to that of `body`. */
function deepest(body: PosedShape, other: PosedShape, offset: Triple, limit: number): Gap | undefined {
  const { dimension, outline, centre } = body.shape;
  const [originX, originY, originZ] = other.toBody(...offset);
  if (other.solid.distance(originX, originY, originZ) - body.solid.reach >= limit) return undefined;
  const [alongX, alongY, alongZ] = [body.toBox(1, 0, 0), body.toBox(0, 1, 0), body.toBox(0, 0, 1)].map((axis) =>
    other.toBody(...axis),
  );
  /** The other's distance, in this body's axes. */
  const field: Distance = (x, y, z) =>
    other.solid.distance(
      originX + x * alongX[0] + y * alongY[0] + z * alongZ[0],
      originY + x * alongX[1] + y * alongY[1] + z * alongZ[1],
      originZ + x * alongX[2] + y * alongY[2] + z * alongZ[2],
    );
  const slopeStep = 1e-6 * body.solid.reach;
  const gapAt = (point: Triple, width: number): Gap | undefined =>
    width < limit ? { width, normal: body.toBox(...uphill(field, point, slopeStep, dimension)) } : undefined;
  if (outline.kind === "ball") return gapAt(centre, field(...centre) - outline.radius);

  const { root, spacing, core } = surfaceSamplesOf(body.shape);
  // No surface is inside the other when two bodies coincide, or when this one holds all of the other.
  const inner = [core];
  if (!other.shape.inverted && other.solid.reach < body.solid.reach) {
    const otherCore = body.toBody(...minus(other.toBox(...surfaceSamplesOf(other.shape).core), offset));
    if (body.solid.distance(...otherCore) < 0) inner.push(otherCore);
  }
  const buried = inner.filter((point) => field(...point) < 0).map((point) => ({ point, radius: 0, children: [] }));
  const lowest = lowestSample(field, [...buried, root], limit + spacing);
  if (!lowest) return undefined;

  // Projected gradient descent finds what lies between the samples.
  let { point, least } = lowest;
  let slope = uphill(field, point, slopeStep, dimension);
  for (let [pass, step] = [0, spacing]; pass < DESCENT_STEPS && step > 1e-3 * spacing; pass++) {
    const trial = nearestIn(body, stepped(point, -step, slope), slopeStep);
    const found = field(...trial);
    if (found >= least) {
      step *= 0.3;
      continue;
    }
    const gain = least - found;
    [point, least, step] = [trial, found, Math.min(1.5 * step, 2 * spacing)];
    if (gain < Math.max(slopeStep, 0.01 * Math.abs(least))) break;
    slope = uphill(field, point, slopeStep, dimension);
  }
  return gapAt(point, least);
}

/** The point itself if it is in the body. */
function nearestIn({ solid, shape }: PosedShape, point: Triple, slopeStep: number): Triple {
  const outside = solid.distance(...point);
  return outside > 0 ? stepped(point, -outside, uphill(solid.distance, point, slopeStep, shape.dimension)) : point;
}
