import { cached } from "../../cached.js";
import { halfSizeOf, isPrimitive, type Primitive } from "../shapes/primitives.js";
import type { Outline } from "../shapes/shape.js";

/** A closed surface of triangles, anticlockwise as seen from outside; in 2D a ring of edges, anticlockwise. */
export interface Tessellation {
  /** x, y and z of each. */
  points: ArrayLike<number>;
  /** As many points for each facet as the case has dimensions. */
  facets: ArrayLike<number>;
}

/** How many straight pieces go round a curved body: fewer, the more bodies there are. */
export function segmentsFor(bodies: number): number {
  return bodies > 2000 ? 12 : bodies > 50 ? 24 : 48;
}

export function ring(corners: number[][]): Tessellation {
  return {
    points: corners.flatMap(([x, y]) => [x, y, 0]),
    facets: corners.flatMap((_, index) => [index, (index + 1) % corners.length]),
  };
}

/** Joins rings of as many points each, anticlockwise about z and from the lowest up, and closes both ends. */
export function lofted(rings: number[][][]): Tessellation {
  const count = rings[0].length;
  const poles = [rings[0], rings[rings.length - 1]].map(([[, , z]]) => [0, 0, z]);
  const [bottom, top] = [count * rings.length, count * rings.length + 1];
  const facets: number[] = [];
  for (let here = 0; here < count; here++) {
    const next = (here + 1) % count;
    facets.push(bottom, next, here, top, bottom - count + here, bottom - count + next);
    for (let below = 0, above = count; above < bottom; below = above, above += count)
      facets.push(below + here, below + next, above + next, below + here, above + next, above + here);
  }
  return { points: [...rings.flat(), ...poles].flat(), facets };
}

/** The primitive that reaches from −1 to 1 along each axis. `segments` is a multiple of 4. */
export function unitTessellation(kind: Primitive["kind"], dimension: number, segments: number): Tessellation {
  const turn = (index: number): number[] => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * index) / segments));
  const section =
    kind === "box"
      ? [
          [1, 1],
          [-1, 1],
          [-1, -1],
          [1, -1],
        ]
      : Array.from({ length: segments }, (_, index) => turn(index));
  if (dimension === 2) return ring(section);
  const levels = { ball: false, ellipsoid: false, box: true, cylinder: true }[kind]
    ? [-1, 1].map((z) => [1, z])
    : Array.from({ length: segments / 2 + 1 }, (_, index) => turn(index - segments / 4)).slice(1, -1);
  const { points, facets } = lofted(levels.map(([scale, z]) => section.map(([x, y]) => [scale * x, scale * y, z])));
  // A ball's poles lie beyond its last rings.
  return { points: [...Array.from(points).slice(0, -6), 0, 0, -1, 0, 0, 1], facets };
}

const units = new Map<string, Tessellation>();

/** About the outline's own origin. */
export function tessellate(outline: Outline, dimension: number, segments: number): Tessellation {
  if (!isPrimitive(outline)) {
    const { vertices } = outline;
    if (outline.kind === "mesh") return { points: vertices, facets: outline.triangles };
    return ring(Array.from({ length: vertices.length / 2 }, (_, corner) => vertices.slice(2 * corner, 2 * corner + 2)));
  }
  const key = `${outline.kind} ${dimension} ${segments}`;
  const unit = cached(units, key, () => unitTessellation(outline.kind, dimension, segments));
  const half = halfSizeOf(outline, dimension);
  const points = new Float64Array(unit.points);
  for (let at = 0; at < points.length; at++) points[at] *= half[at % 3];
  return { points, facets: unit.facets };
}
