import type { Domain, Triple } from "../../grid/domain.js";

/** The box as contact sees it: nearest periodic images, and walls. */
export class Space {
  /** The length of each periodic axis, or 0. */
  readonly periods: Float64Array;

  /** `walls` lists the faces that particles cannot cross. */
  constructor(
    readonly domain: Domain,
    readonly walls: readonly number[],
  ) {
    this.periods = Float64Array.from(domain.size, (size, axis) => (domain.periodic[axis] ? size : 0));
  }

  /** What to add to a difference between two points of the box to get that to the nearest image. */
  shiftOf(axis: number, difference: number): number {
    const period = this.periods[axis];
    if (2 * difference > period) return -period;
    return 2 * difference < -period ? period : 0;
  }

  /** The distance between the nearest images of two points, squared. */
  distanceSquared(first: Float64Array, firstAt: number, second: Float64Array, secondAt: number): number {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const difference = first[firstAt + axis] - second[secondAt + axis];
      const nearest = difference + this.shiftOf(axis, difference);
      sum += nearest * nearest;
    }
    return sum;
  }

  wallPosition(face: number): number {
    const axis = face >> 1;
    return this.domain.origin[axis] + (face & 1) * this.domain.size[axis];
  }
}

/** The component, along the face's axis, of its normal into the box. */
export function inwardOf(face: number): number {
  return face & 1 ? -1 : 1;
}

/** Every sum of one shift along each axis. */
export function combined([xs, ys, zs]: Triple<number[]>): Triple[] {
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Triple => [x, y, z])));
}

/** The multiples of the period that bring a difference of positions within `limit`. */
export function shiftsWithin(difference: number, period: number, limit: number): number[] {
  if (period === 0) return Math.abs(difference) < limit ? [0] : [];
  const shifts: number[] = [];
  for (let image = Math.ceil((-limit - difference) / period); difference + image * period < limit; image++)
    shifts.push(image * period);
  return shifts;
}
