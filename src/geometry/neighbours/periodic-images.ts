// A shift is a whole number of periods along each axis. An axis that is not periodic has the period 0.

import { combinations } from "../../grid/combinations.js";
import { type Domain, perAxis, type Triple } from "../../grid/domain.js";
import { lengthOf, stepped } from "../vector.js";

/** The box without its grid. */
export type DomainBox = Pick<Domain, "dimension" | "origin" | "size" | "periodic">;

export function periodsOf({ periodic, size }: DomainBox): Triple {
  return perAxis((axis) => (periodic[axis] ? size[axis] : 0));
}

/** What to add to a separation that is under 1.5 periods long to get its shortest form. */
export function nearestShift(separation: number, period: number): number {
  if (2 * separation > period) return -period;
  return 2 * separation < -period ? period : 0;
}

/** That shortest form. */
export function nearestImage(separation: number, period: number): number {
  return 2 * Math.abs(separation) <= period || period === 0
    ? separation
    : separation + nearestShift(separation, period);
}

/** Between the nearest images of two centres, which take three numbers each. */
export function squaredDistance(
  centres: Float64Array,
  first: number,
  second: number,
  periods: Triple,
  secondCentres = centres,
): number {
  const x = nearestImage(centres[3 * first] - secondCentres[3 * second], periods[0]);
  const y = nearestImage(centres[3 * first + 1] - secondCentres[3 * second + 1], periods[1]);
  const z = nearestImage(centres[3 * first + 2] - secondCentres[3 * second + 2], periods[2]);
  return x * x + y * y + z * z;
}

/** The image of a coordinate in the period that begins at `start`. */
export function wrapped(coordinate: number, start: number, period: number): number {
  return coordinate - period * Math.floor((coordinate - start) / period);
}

/** The multiples of the period that bring a difference of positions within `limit`. */
export function shiftsWithin(difference: number, period: number, limit: number): number[] {
  if (period === 0) return Math.abs(difference) < limit ? [0] : [];
  const shifts: number[] = [];
  for (let image = Math.ceil((-limit - difference) / period); difference + image * period < limit; image++)
    shifts.push(image * period);
  return shifts;
}

/**
 * The shifts of the offset between two bodies at which their bounding spheres are within `gap`. `reach` is the sum of
 * their radii, or infinite with a container. There are no images along an axis that either `spans`. Along the
 * others a body is less than two periods long, however far it reaches elsewhere: `lengthAlong` may give a closer bound.
 */
export function closeShifts(
  offset: Triple,
  reach: number,
  gap: number,
  { periodic, size }: DomainBox,
  spans: (Triple<boolean> | undefined)[],
  lengthAlong = (axis: number): number => 2 * size[axis],
): Triple[] {
  const limit = reach + gap;
  const along = (axis: number): number[] => {
    if (!periodic[axis] || spans.some((each) => each?.[axis])) return [0];
    const range = 2 * limit <= size[axis] ? limit : Math.min(limit, lengthAlong(axis) + Math.abs(gap));
    return shiftsWithin(offset[axis], size[axis], range);
  };
  return combinations(along).filter((shift) => lengthOf(stepped(offset, 1, shift)) < limit);
}
