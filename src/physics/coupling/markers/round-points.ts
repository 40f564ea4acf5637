// Equal points on circles and spheres.

import { hypot, square } from "../../../math/arithmetic.js";
import { cos, power, sin } from "../../../math/elementary.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** A spiral of more points than this is even enough as it is. */
const MOST_RELAXED = 300;
const RELAXATIONS = 60;

const spheres = new Map<number, number[][]>();

/** One step of points on the unit sphere that repel each other like charges. */
function repel(points: number[][]): number[][] {
  const step = 1 / power(points.length, 1.5);
  return points.map(([x, y, z]) => {
    const moved = [x, y, z];
    for (const other of points) {
      const squared = square(x - other[0]) + square(y - other[1]) + square(z - other[2]);
      const push = squared > 0 ? step / (squared * Math.sqrt(squared)) : 0;
      moved[0] += push * (x - other[0]);
      moved[1] += push * (y - other[1]);
      moved[2] += push * (z - other[2]);
    }
    const length = hypot(...moved);
    return moved.map((value) => value / length);
  });
}

/** x, y and z of this many points on the unit circle or sphere. */
export function roundPoints(dimension: number, count: number): number[][] {
  if (dimension === 2) {
    return Array.from({ length: count }, (_, index) => {
      const angle = (2 * Math.PI * index) / count;
      return [cos(angle), sin(angle), 0];
    });
  }
  let points = spheres.get(count);
  if (points) return points;
  points = Array.from({ length: count }, (_, index) => {
    const height = (2 * index + 1) / count - 1;
    const width = Math.sqrt(1 - height * height);
    return [width * cos(GOLDEN_ANGLE * index), width * sin(GOLDEN_ANGLE * index), height];
  });
  for (let pass = 0; pass < RELAXATIONS && count <= MOST_RELAXED; pass++) points = repel(points);
  spheres.set(count, points);
  return points;
}
