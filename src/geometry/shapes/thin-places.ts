import type { Triple } from "../../grid/domain.js";
import { Numbering } from "../meshes/numbering.js";
import { dot, lengthOf, stepped, unit, uphill } from "../vector.js";
import { cornersOf, facetCount, middleOf, normalOf } from "./facets.js";
import type { Faceted, Shape } from "./shape.js";
import { solidOf } from "./solid.js";

/** Faces more than 30° from back to back make a corner, not a thin part. */
const OPPOSED = -Math.sqrt(3) / 2;

/** Walks from facets along their normals, inward if `side` is 1, and reports where an opposite face comes early. */
export function forEachThinPlace(
  shape: Shape,
  outline: Faceted,
  side: number,
  limit: number,
  visit: (thickness: number, point: Triple) => void,
): void {
  const { distance } = solidOf(shape);
  const tried = new Numbering();
  const least = limit / 200;
  for (let facet = 0; facet < facetCount(outline); facet++) {
    const corners = cornersOf(outline, facet);
    const area = normalOf(corners);
    if (lengthOf(area) === 0) continue;
    const [start, normal] = [middleOf(corners), unit(area)];
    // One walk stands for all the facets nearby that face much the same way.
    const keyAlong = (axis: number): number => 5 * Math.round((2 / limit) * start[axis]) + Math.round(2 * normal[axis]);
    const known = tried.count;
    if (tried.numberOf(keyAlong(0), keyAlong(1), keyAlong(2)) < known) continue;
    for (let depth = least; depth < limit + least; ) {
      const point = stepped(start, -side * depth, normal);
      const beyond = side * distance(...point);
      if (beyond > 0) {
        const isOpposed = dot(uphill(distance, point, least / 100, shape.dimension), normal) < OPPOSED;
        if (isOpposed && depth - beyond < limit) visit(Math.max(depth - beyond, 0), start);
        break;
      }
      depth += Math.max(-beyond, least);
    }
  }
}
