// Where a plane cuts closed surfaces, and the area within the cut.
import { axesAcross, type Domain } from "../../grid/domain.js";
import type { Tessellation } from "./tessellation.js";

/** Along the two axes of the plane. */
type PlanePoint = [number, number];
type Edge = [PlanePoint, PlanePoint];

/** The edges form closed loops, in no order. A 2D surface is its own section. */
export function sectionOf({ points, facets }: Tessellation, dimension: number, normal: number, level: number): Edge[] {
  const [across, up] = axesAcross(normal);
  const flat = (point: number): PlanePoint => [points[3 * point + across], points[3 * point + up]];
  const height = (point: number): number => points[3 * point + normal] - level;
  // Both triangles of an edge go from its lower end, and so find the very same point.
  const crossing = (below: number, above: number): PlanePoint => {
    const share = height(below) / (height(below) - height(above));
    const [[fromX, fromY], [toX, toY]] = [flat(below), flat(above)];
    return [fromX + share * (toX - fromX), fromY + share * (toY - fromY)];
  };
  const edges: Edge[] = [];
  for (let at = 0; at < facets.length; at += dimension) {
    if (dimension === 2) {
      edges.push([flat(facets[at]), flat(facets[at + 1])]);
      continue;
    }
    let start: PlanePoint | undefined;
    for (let corner = 0; corner < 3; corner++) {
      const from = facets[at + corner];
      const to = facets[at + ((corner + 1) % 3)];
      if (height(from) > 0 === height(to) > 0) continue;
      const point = height(from) > 0 ? crossing(to, from) : crossing(from, to);
      if (start) edges.push([start, point]);
      start = point;
    }
  }
  return edges;
}

/**
 * What lies within an odd number of the loops, or for a container what does not, as anticlockwise trapezoids.
 * They are cut off at the low and the high side of the box along the plane's second axis.
 */
export function fillOf(
  edges: readonly Edge[],
  { origin, size }: Domain,
  normal: number,
  isInverted = false,
): PlanePoint[][] {
  const [across, up] = axesAcross(normal);
  const [bottom, top] = [origin[up], origin[up] + size[up]];
  const heights = edges.flatMap(([from, to]) => [from[1], to[1]]).filter((y) => y > bottom && y < top);
  const levels = Float64Array.from(new Set([bottom, top, ...heights])).sort();
  const trapezoids: PlanePoint[][] = [];
  for (let band = 1; band < levels.length; band++) {
    const [low, high] = [levels[band - 1], levels[band]];
    const sides = edges
      .filter(([from, to]) => from[1] > low !== to[1] > low)
      .map(([from, to]) => [low, high].map((y) => from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0])))
      .sort((first, second) => first[0] + first[1] - second[0] - second[1]);
    if (isInverted) {
      const left = Math.min(origin[across], ...(sides[0] ?? []));
      const right = Math.max(origin[across] + size[across], ...(sides.at(-1) ?? []));
      sides.unshift([left, left]);
      sides.push([right, right]);
    }
    for (let index = 1; index < sides.length; index += 2) {
      const [left, right] = [sides[index - 1], sides[index]];
      trapezoids.push([
        [left[0], low],
        [right[0], low],
        [right[1], high],
        [left[1], high],
      ]);
    }
  }
  return trapezoids;
}
