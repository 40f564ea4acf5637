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
