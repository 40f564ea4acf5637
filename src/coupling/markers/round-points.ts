// Equal points on circles and spheres.

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** A spiral of more points than this is even enough as it is. */
const MOST_RELAXED = 300;
const RELAXATIONS = 60;

const spheres = new Map<number, number[][]>();

/** One step of points on the unit sphere that repel each other like charges. */
function repel(points: number[][]): number[][] {
  const step = 1 / points.length ** 1.5;
  return points.map(([x, y, z]) => {
    const moved = [x, y, z];
    for (const other of points) {
      const square = (x - other[0]) ** 2 + (y - other[1]) ** 2 + (z - other[2]) ** 2;
      const push = square > 0 ? step / (square * Math.sqrt(square)) : 0;
      moved[0] += push * (x - other[0]);
      moved[1] += push * (y - other[1]);
      moved[2] += push * (z - other[2]);
    }
    const length = Math.hypot(...moved);
    return moved.map((value) => value / length);
  });
}

/** x, y and z of this many points on the unit circle or sphere. */
export function roundPoints(dimension: number, count: number): number[][] {
  if (dimension === 2) {
    return Array.from({ length: count }, (_, index) => {
      const angle = (2 * Math.PI * index) / count;
      return [Math.cos(angle), Math.sin(angle), 0];
    });
  }
  let points = spheres.get(count);
  if (points) return points;
  points = Array.from({ length: count }, (_, index) => {
    const height = (2 * index + 1) / count - 1;
    const width = Math.sqrt(1 - height * height);
    return [width * Math.cos(GOLDEN_ANGLE * index), width * Math.sin(GOLDEN_ANGLE * index), height];
  });
  for (let pass = 0; pass < RELAXATIONS && count <= MOST_RELAXED; pass++) points = repel(points);
  spheres.set(count, points);
  return points;
}
