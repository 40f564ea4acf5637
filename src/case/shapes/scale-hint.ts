import { formatNumber, formatVector } from "../../brief.js";
import { widthsOf } from "../../geometry/bounds.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import type { Domain } from "../../grid/domain.js";

export const SET_SCALE = "if the file is in other units, set scale (0.001 turns millimetres into metres)";

/** A sentence to end a message with, since a mesh file states no unit. Empty for any other shape. */
export function scaleHint(shape: Shape, domain: Domain): string {
  if (shape.outline.kind !== "mesh") return "";
  const size = widthsOf(solidOf(shape));
  const sizes = `The mesh measures ${formatVector(size, 3)}, the box ${formatVector(domain.size, 3)}`;
  return ` ${sizes} and a cell ${formatNumber(domain.spacing, 3)}: ${SET_SCALE}.`;
}
