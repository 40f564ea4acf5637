import { cached } from "../../cached.js";
import { perAxis } from "../../grid/domain.js";
import { hypot } from "../../math/arithmetic.js";
import { type Bounds, boundsOf } from "../bounds.js";
import { FacetDistance } from "../nearest/facet-distance.js";
import { lengthOf, stepped } from "../vector.js";
import { vertexOf } from "./facets.js";
import { type Distance, halfSizeOf, isPrimitive, primitiveDistance } from "./primitives.js";
import type { Faceted, Shape } from "./shape.js";

/** A shape's geometry in the body's axes, before any growth. The bounds are the outline's. */
export interface Solid extends Bounds {
  /** The exact distance to the surface: negative in the solid, which for an inverted shape is the outside. */
  distance: Distance;
  /** No point of the outline is further than this from the body's position. */
  reach: number;
}

const solids = new WeakMap<Shape, Solid>();
const trees = new WeakMap<Faceted, FacetDistance>();

function facetedSolid({ dimension, centre, inverted }: Shape, outline: Faceted): Solid {
  const { low, high } = boundsOf(outline.vertices, dimension);
  let reach = 0;
  for (let index = 0; index < outline.vertices.length / dimension; index++) {
    reach = Math.max(reach, lengthOf(stepped(centre, 1, vertexOf(outline, index))));
  }
  const sign = inverted ? -1 : 1;
  // Many callers want the bounds only, so the tree waits for the first distance.
  let tree: FacetDistance | undefined;
  const distance: Distance = (x, y, z) => {
    tree ??= cached(trees, outline, () => new FacetDistance(outline));
    return sign * tree.at(x - centre[0], y - centre[1], z - centre[2]);
  };
  return { distance, low: stepped(centre, 1, low), high: stepped(centre, 1, high), reach };
}

function createSolid(shape: Shape): Solid {
  const { outline, dimension, centre, inverted } = shape;
  if (!isPrimitive(outline)) return facetedSolid(shape, outline);
  const half = halfSizeOf(outline, dimension);
  const own = primitiveDistance(outline, dimension);
  const sign = inverted ? -1 : 1;
  const furthest = {
    ball: half[0],
    ellipsoid: Math.max(...half),
    box: hypot(...half),
    cylinder: hypot(half[0], half[2]),
  };
  return {
    distance: (x, y, z) => sign * own(x - centre[0], y - centre[1], z - centre[2]),
    low: perAxis((axis) => centre[axis] - half[axis]),
    high: perAxis((axis) => centre[axis] + half[axis]),
    reach: hypot(...centre) + furthest[outline.kind],
  };
}

export function solidOf(shape: Shape): Solid {
  return cached(solids, shape, () => createSolid(shape));
}
