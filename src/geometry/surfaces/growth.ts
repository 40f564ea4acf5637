import { perAxis, type Triple } from "../../grid/domain.js";
import { tripleAt } from "../meshes/triangles.js";
import { halfSizeOf } from "../shapes/primitives.js";
import type { Outline } from "../shapes/shape.js";
import { cross, dot, minus, unitOrZero } from "../vector.js";
import { lofted, ring, type Tessellation } from "./tessellation.js";

/** A sharp spike would otherwise shoot out without bound. */
const LONGEST_MITRE = 3;
/** The pieces of a rounded right angle. */
const ARC_PIECES = 8;

/** Moves every triangle outward by a distance. Corners stay sharp. */
function mitred({ points, facets }: Tessellation, distance: number): Tessellation {
  const sums = Array.from({ length: points.length / 3 }, () => ({ normal: [0, 0, 0] as Triple, weight: 0 }));
  const towards = (from: number, to: number): Triple => unitOrZero(minus(tripleAt(points, to), tripleAt(points, from)));
  for (let at = 0; at < facets.length; at++) {
    const [here, next, last] = perAxis((step) => facets[at - (at % 3) + ((at + step) % 3)]);
    const [along, across] = [towards(here, next), towards(here, last)];
    const normal = unitOrZero(cross(along, across));
    // Weighting by angle makes the result independent of how a flat face is split.
    const angle = Math.acos(Math.max(-1, Math.min(1, dot(along, across))));
    for (let axis = 0; axis < 3; axis++) sums[here].normal[axis] += angle * normal[axis];
    sums[here].weight += angle;
  }
  const shifts = sums.flatMap(({ normal, weight }) => {
    const mitre = Math.min(LONGEST_MITRE, weight / Math.hypot(...normal) || 0);
    return unitOrZero(normal).map((component) => distance * mitre * component);
  });
  return { points: shifts.map((shift, at) => points[at] + shift), facets };
}

/** Moves every edge of a ring outward. A corner that opens up becomes an arc. */
function offsetCorners(corners: number[][], distance: number): number[][] {
  const headings = corners.map(([x, y], index) => {
    const [nextX, nextY] = corners[(index + 1) % corners.length];
    return Math.atan2(x - nextX, nextY - y);
  });
  return corners.flatMap(([x, y], index) => {
    const before = headings[(index + corners.length - 1) % corners.length];
    const bend = Math.atan2(Math.sin(headings[index] - before), Math.cos(headings[index] - before));
    const at = (share: number, length: number): number[] => [
      x + length * Math.cos(before + share * bend),
      y + length * Math.sin(before + share * bend),
    ];
    const pieces = bend * distance > 0 ? Math.round((ARC_PIECES * Math.abs(bend)) / (Math.PI / 2)) : 0;
    if (pieces < 2) return [at(0.5, distance * Math.min(LONGEST_MITRE, 1 / Math.cos(bend / 2)))];
    return Array.from({ length: pieces + 1 }, (_, piece) => at(piece / pieces, distance));
  });
}

/** A section drawn out along z, with its rims rounded as they advance. */
function roundedPrism(section: number[][], halfLength: number, distance: number): Tessellation {
  const rings = [-1, 1].flatMap((end) =>
    Array.from({ length: ARC_PIECES + 1 }, (_, piece) => {
      const angle = (Math.PI / 2) * (piece / ARC_PIECES + Math.min(end, 0));
      // The cosine of a rounded right angle is still above 0, so every ring has its arcs.
      return offsetCorners(section, distance * Math.cos(angle)).map(([x, y]) => [
        x,
        y,
        end * halfLength + distance * Math.sin(angle),
      ]);
    }),
  );
  return lofted(rings);
}

/** The outline's surface, once it has advanced outward by a distance, which may be negative. */
export function grown(outline: Outline, surface: Tessellation, dimension: number, distance: number): Tessellation {
  const { points } = surface;
  const cornersOf = (count: number): number[][] =>
    Array.from({ length: count }, (_, corner) => [points[3 * corner], points[3 * corner + 1]]);
  if (dimension === 2) return ring(offsetCorners(cornersOf(points.length / 3), distance));
  if (distance < 0 || (outline.kind !== "box" && outline.kind !== "cylinder")) return mitred(surface, distance);
  // These have two rings and two poles.
  return roundedPrism(cornersOf(points.length / 6 - 1), halfSizeOf(outline, 3)[2], distance);
}
