import type { Bounds } from "../../geometry/bounds.js";
import { rotationMatrix } from "../../geometry/rotation.js";
import type { Distance } from "../../geometry/shapes/primitives.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { type Domain, perAxis, type Triple } from "../../grid/domain.js";
import { square } from "../../math/arithmetic.js";
import type { Kind } from "../bodies/kinds.js";

/** A solid's signed distance with lengths in cells, and the box in which to look for its surface. */
export interface DistanceField extends Bounds {
  dimension: number;
  distance: Distance;
}

/** In the body's axes. */
export function distanceFieldOf(shape: Shape, spacing: number, margin: number): DistanceField {
  const { distance, low, high } = solidOf(shape);
  const { dimension } = shape;
  return {
    dimension,
    distance: (x, y, z) => distance(x * spacing, y * spacing, z * spacing) / spacing,
    low: perAxis((axis) => (axis < dimension ? low[axis] / spacing - margin : 0)),
    high: perAxis((axis) => (axis < dimension ? high[axis] / spacing + margin : 0)),
  };
}

/** Takes a point, in cells from the corner of the box, to one of the axes of a body that stands as given. */
function toAxesOf(
  position: Triple,
  orientation: ArrayLike<number>,
): (axis: number, x: number, y: number, z: number) => number {
  const rotation = rotationMatrix(new Float64Array(9), orientation);
  return (axis, x, y, z) =>
    rotation[axis] * (x - position[0]) +
    rotation[3 + axis] * (y - position[1]) +
    rotation[6 + axis] * (z - position[2]);
}

/** The distance from a shape that stands as given, with all lengths in cells from the corner of the box. */
export function placedDistance(
  shape: Shape,
  spacing: number,
  position: Triple,
  orientation: ArrayLike<number>,
): Distance {
  const { distance } = distanceFieldOf(shape, spacing, 0);
  const toBody = toAxesOf(position, orientation);
  return (x, y, z) => distance(toBody(0, x, y, z), toBody(1, x, y, z), toBody(2, x, y, z));
}

/**
 * Points that `find` gives for a body, x, y, z and a weight for each, in the body's axes.
 * A fixed obstacle may be far larger than the box, so it is searched in the axes of the box, to `beyond` cells past it.
 */
export function findPoints(
  kind: Kind,
  domain: Domain,
  beyond: number,
  find: (field: DistanceField) => number[],
): number[] {
  const shape = kind.shape as Shape;
  if (!kind.obstacle || kind.motion !== "fixed") return find(distanceFieldOf(shape, domain.spacing, 3));
  const { cuts, position, orientation } = kind.obstacle;
  const toBody = toAxesOf(position, orientation);
  const reach = solidOf(shape).reach / domain.spacing + 3;
  const points = find({
    dimension: domain.dimension,
    distance: placedDistance(shape, domain.spacing, position, orientation),
    low: perAxis((axis) => (cuts[axis] ? -beyond : position[axis] - reach)),
    high: perAxis((axis) => (cuts[axis] ? domain.cells[axis] + beyond : position[axis] + reach)),
  });
  for (let at = 0; at < points.length; at += 4) {
    const [x, y, z] = points.slice(at, at + 3);
    for (let axis = 0; axis < 3; axis++) points[at + axis] = toBody(axis, x, y, z);
  }
  return points;
}

/**
 * Visits the points (i + ½) · step of the field whose distance lies between two levels. Boxes that the distance at
 * their middle rules out are skipped whole, so the cost goes with the surface.
 */
export function visitBand(
  { dimension, distance, low, high }: DistanceField,
  step: number,
  [least, most]: readonly [number, number],
  visit: (x: number, y: number, z: number, distance: number) => void,
): void {
  const descend = (first: Triple, end: Triple): void => {
    const [x, y, z] = perAxis((axis) => (axis < dimension ? (step * (first[axis] + end[axis])) / 2 : 0));
    const sizes = perAxis((axis) => end[axis] - first[axis] - 1);
    const radius = (step * Math.sqrt(square(sizes[0]) + square(sizes[1]) + square(sizes[2]))) / 2;
    const middle = distance(x, y, z);
    if (middle + radius < least || middle - radius > most) return;
    if (radius === 0) return void visit(x, y, z, middle);
    const longest = sizes.lastIndexOf(Math.max(...sizes));
    const cut = Math.floor((first[longest] + end[longest]) / 2);
    descend(first, end.with(longest, cut) as Triple);
    descend(first.with(longest, cut) as Triple, end);
  };
  const first = perAxis((axis) => (axis < dimension ? Math.round(low[axis] / step) : 0));
  const end = perAxis((axis) => (axis < dimension ? Math.round(high[axis] / step) : 1));
  if (end.every((last, axis) => last > first[axis])) descend(first, end);
}
