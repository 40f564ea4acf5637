import { formatNumber, formatVector } from "../../brief.js";
import { widthsOf } from "../../geometry/bounds.js";
import { isPrimitive } from "../../geometry/shapes/primitives.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { forEachThinPlace } from "../../geometry/shapes/thin-places.js";
import { stepped, times } from "../../geometry/vector.js";
import { axesOf, type Triple } from "../../grid/domain.js";
import type { BatchContext } from "../placement/batch.js";
import { scaleHint } from "./scale-hint.js";

const THIN_CELLS = 2;

/** `offset` takes a place on the shape back to the coordinates that it was given in. */
export function warnOfThinParts(shape: Shape, offset: Triple, context: BatchContext): void {
  const { entry, domain, origin, path } = context;
  const limit = THIN_CELLS * domain.spacing * (1 - 1e-5);
  const widths = widthsOf(solidOf(shape)).slice(0, domain.dimension);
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
        const given = times(stepped(point, 1, offset), 1 / (entry.scale ?? 1));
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
