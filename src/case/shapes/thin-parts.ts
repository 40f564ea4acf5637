import { formatNumber, formatVector } from "../../brief.js";
import { Numbering } from "../../geometry/meshes/numbering.js";
import { cornersOf, type Faceted, facetCount, middleOf, normalOf } from "../../geometry/shapes/facets.js";
import { isPrimitive } from "../../geometry/shapes/primitives.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { dot, lengthOf, stepped, times, unit, uphill } from "../../geometry/vector.js";
import { axesOf, type Triple } from "../../grid/domain.js";
import type { BatchContext } from "../placement/batch.js";
import { scaleHint } from "./scale-hint.js";

const THIN_CELLS = 2;
/** Faces more than 30° from back to back make a corner, not a thin part. */
const OPPOSED = -Math.sqrt(3) / 2;

/** `home` takes a place on the shape back to the coordinates that it was given in. */
export function warnOfThinParts({ shape, home }: { shape: Shape; home?: Triple }, context: BatchContext): void {
  const { entry, domain, origin, path } = context;
  const limit = THIN_CELLS * domain.spacing * (1 - 1e-5);
  const { low, high } = solidOf(shape);
  const widths = axesOf(domain).map((axis) => high[axis] - low[axis]);
  // A body that fills a short periodic axis is endless along it.
  const isEndless = (width: number): boolean =>
    axesOf(domain).some((axis) => domain.periodic[axis] && width >= domain.size[axis] * (1 - 1e-5));
  let [thinnest, where] = [Math.min(...widths.filter((width) => !isEndless(width))), ""];
  if (entry.thickness !== undefined) thinnest = entry.thickness;
  else if (thinnest >= limit && !isPrimitive(shape.outline)) {
    // A container's solid lies outside its outline, and its passages inside.
    for (const side of entry.inverted ? [1, -1] : [1]) {
      forEachThinPlace(shape, shape.outline, side, limit, (thickness, point) => {
        if (thickness >= thinnest || isEndless(thickness)) return;
        const given = times(stepped(point, 1, home ?? [0, 0, 0]), 1 / (entry.scale ?? 1));
        [thinnest, where] = [thickness, ` near ${formatVector(given, domain.dimension)} in its own coordinates`];
      });
    }
  }
  if (thinnest >= limit) return;
  const remedy =
    entry.thickness === undefined
      ? ": refine it, or thicken the part."
      : `, so fluid leaks through the sheet: refine it, or raise thickness to ${formatNumber(THIN_CELLS * domain.spacing)}.`;
  origin.warn(
    path,
    `the ${entry.shape} is only ${formatNumber(thinnest / domain.spacing, 2)} cells thick${where}. The grid does not ` +
      `resolve a part thinner than ${THIN_CELLS} cells${remedy}` +
      (Math.max(...widths) < 2 * limit ? scaleHint(shape, domain) : ""),
  );
}

/** Walks from facets along their normals, inward if `side` is 1, and reports where an opposite face comes early. */
function forEachThinPlace(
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
