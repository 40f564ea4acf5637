import { perAxis, type Triple } from "../../grid/domain.js";
import type { Surface } from "./triangulation.js";

/** A sharp spike would otherwise shoot out without bound. */
const LONGEST_MITRE = 3;

function dot(first: Triple, second: Triple): number {
  return first[0] * second[0] + first[1] * second[1] + first[2] * second[2];
}

function unit(vector: Triple): Triple {
  const length = Math.hypot(...vector) || 1;
  return perAxis((axis) => vector[axis] / length);
}

/** Moves every facet outward by a distance. Corners stay sharp. */
export function grown({ points, facets }: Surface, dimension: number, distance: number): Surface {
  const sums = Array.from({ length: points.length / 3 }, () => ({ normal: [0, 0, 0] as Triple, weight: 0 }));
  const towards = (from: number, to: number): Triple =>
    unit(perAxis((axis) => points[3 * to + axis] - points[3 * from + axis]));
  for (let at = 0; at < facets.length; at += dimension) {
    for (let corner = 0; corner < dimension; corner++) {
      const [here, next, last] = [0, 1, 2].map((step) => facets[at + ((corner + step) % dimension)]);
      const along = dimension === 3 ? towards(here, next) : towards(facets[at], facets[at + 1]);
      const across: Triple = dimension === 3 ? towards(here, last) : [0, 0, 1];
      const normal = unit(
        perAxis(
          (axis) => along[(axis + 1) % 3] * across[(axis + 2) % 3] - along[(axis + 2) % 3] * across[(axis + 1) % 3],
        ),
      );
      // Weighting by angle makes the result independent of how a flat face is split.
      const angle = Math.acos(Math.max(-1, Math.min(1, dot(along, across))));
      for (let axis = 0; axis < 3; axis++) sums[here].normal[axis] += angle * normal[axis];
      sums[here].weight += angle;
    }
  }
  const shifts = sums.flatMap(({ normal, weight }) => {
    const mitre = Math.min(LONGEST_MITRE, weight / Math.hypot(...normal) || 0);
    return unit(normal).map((component) => distance * mitre * component);
  });
  return { points: shifts.map((shift, at) => points[at] + shift), facets };
}
