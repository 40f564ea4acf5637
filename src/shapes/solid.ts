import { perAxis, type Triple } from "../grid/domain.js";
import { type Distance, halfSizeOf, isPrimitive, primitiveDistance } from "./primitives.js";
import type { Shape } from "./shape.js";

/** A shape's geometry in the body's axes, before any growth. */
export interface Solid {
  /** The exact distance to the surface: negative in the solid, which for an inverted shape is the outside. */
  distance: Distance;
  /** The corners of the box around the outline. */
  low: Triple;
  high: Triple;
  /** No point of the outline is further than this from the body's position. */
  reach: number;
}

const solids = new WeakMap<Shape, Solid>();

function createSolid({ outline, dimension, centre, inverted }: Shape): Solid {
  if (!isPrimitive(outline)) throw new Error(`no distance for a ${outline.kind}`);
  const half = halfSizeOf(outline, dimension);
  const own = primitiveDistance(outline, dimension);
  const sign = inverted ? -1 : 1;
  const furthest = { box: Math.hypot(...half), cylinder: Math.hypot(half[0], half[2]) };
  return {
    distance: (x, y, z) => sign * own(x - centre[0], y - centre[1], z - centre[2]),
    low: perAxis((axis) => centre[axis] - half[axis]),
    high: perAxis((axis) => centre[axis] + half[axis]),
    reach:
      Math.hypot(...centre) +
      (outline.kind === "box" || outline.kind === "cylinder" ? furthest[outline.kind] : Math.max(...half)),
  };
}

export function solidOf(shape: Shape): Solid {
  const solid = solids.get(shape) ?? createSolid(shape);
  solids.set(shape, solid);
  return solid;
}
