// Axis-aligned bounding boxes.
import { perAxis, type Triple } from "../grid/domain.js";

export interface Bounds {
  low: Triple;
  high: Triple;
}

/** The box around points given by `dimension` numbers each: all of them, or those with these indices. */
export function boundsOf(coordinates: ArrayLike<number>, dimension = 3, indices?: Int32Array): Bounds {
  const count = indices?.length ?? coordinates.length / dimension;
  const low = perAxis((axis) => (axis < dimension ? Infinity : 0));
  const high = perAxis((axis) => (axis < dimension ? -Infinity : 0));
  for (let point = 0; point < count; point++) {
    for (let axis = 0, at = dimension * (indices ? indices[point] : point); axis < dimension; axis++, at++) {
      low[axis] = Math.min(low[axis], coordinates[at]);
      high[axis] = Math.max(high[axis], coordinates[at]);
    }
  }
  return { low, high };
}

export function widthsOf({ low, high }: Bounds): Triple {
  return perAxis((axis) => high[axis] - low[axis]);
}

/** Offers each pair of boxes that are within `slack` along every axis, by a sweep along x, until one is accepted. */
export function findMeetingBoxes(
  boxes: readonly Bounds[],
  slack: number,
  accepts: (first: number, second: number) => boolean,
): [number, number] | undefined {
  const meet = (first: number, second: number, axis: number): boolean =>
    boxes[first].low[axis] - boxes[second].high[axis] <= slack &&
    boxes[second].low[axis] - boxes[first].high[axis] <= slack;
  const order = [...boxes.keys()].sort((first, second) => boxes[first].low[0] - boxes[second].low[0]);
  for (const [place, first] of order.entries()) {
    for (let next = place + 1; next < order.length && meet(first, order[next], 0); next++) {
      const second = order[next];
      if (meet(first, second, 1) && meet(first, second, 2) && accepts(first, second))
        return [Math.min(first, second), Math.max(first, second)];
    }
  }
  return undefined;
}
