// How the volume of a shaped body is spread over the layers of cells across an axis.

import { boundsOf } from "../../geometry/bounds.js";
import { rotationMatrix } from "../../geometry/rotation.js";
import { bodySurface } from "../../geometry/surfaces/body-surface.js";
import type { Domain } from "../../grid/domain.js";
import { cube, hypot, square } from "../../math/arithmetic.js";
import type { PlacedBody } from "./placed-bodies.js";
import { type LayerShares, roundLayers } from "./statistics.js";

/** A cylinder's shares are then within 10⁻⁴. */
const SEGMENTS = 192;

/** The mean over a facet of min(height − level, 0), given the heights of its corners in rising order. */
function meanDepth(heights: readonly number[], level: number): number {
  const [low, middle, high] = [heights[0], heights[1], heights[heights.length - 1]];
  const mean = heights.length === 2 ? (low + high) / 2 : (low + middle + high) / 3;
  if (level <= low) return 0;
  if (level >= high) return mean - level;
  if (heights.length === 2) return -square(level - low) / (2 * (high - low));
  if (level <= middle) return -cube(level - low) / (3 * (middle - low) * (high - low));
  return mean - level - cube(high - level) / (3 * (high - middle) * (high - low));
}

/** The body is no obstacle. */
export function shapeLayers(body: PlacedBody, domain: Domain, axis: number): LayerShares {
  const { dimension, spacing, origin } = domain;
  const { outline, centre = [0, 0, 0] } = body.shape;
  const inCells = (height: number): number => (height - origin[axis]) / spacing;
  if (outline.kind === "ball" || outline.kind === "ellipsoid") {
    // Stretching a sphere changes no share of its volume, so only the reach along the axis counts.
    const row = [...rotationMatrix(new Float64Array(9), body.orientation).subarray(3 * axis, 3 * axis + 3)];
    const reach =
      outline.kind === "ball" ? outline.radius : hypot(...row.map((part, each) => part * outline.semiAxes[each]));
    const middle = row.reduce((sum, part, each) => sum + part * centre[each], body.position[axis]);
    return roundLayers(dimension, inCells(middle), reach / spacing);
  }
  const { points, facets } = bodySurface(body.shape, body, 0, domain, SEGMENTS);
  const { low, high } = boundsOf(points);
  const first = Math.floor(inCells(low[axis]));
  // By the divergence theorem, the volume below a level is the flux of min(height − level, 0) along the axis.
  const below = new Float64Array(Math.ceil(inCells(high[axis])) - first + 1);
  const [next, last] = [(axis + 1) % dimension, (axis + 2) % 3];
  for (let at = 0; at < facets.length; at += dimension) {
    const side = (corner: number, along: number): number =>
      points[3 * facets[at + corner] + along] - points[3 * facets[at] + along];
    const shadow = dimension === 2 ? side(1, next) : side(1, next) * side(2, last) - side(1, last) * side(2, next);
    const heights = [0, 1, 2]
      .slice(0, dimension)
      .map((corner) => inCells(points[3 * facets[at + corner] + axis]) - first)
      .sort((one, other) => one - other);
    for (let level = 1; level < below.length; level++) below[level] += shadow * meanDepth(heights, level);
  }
  const whole = below[below.length - 1];
  return {
    first,
    shares: Array.from(below.subarray(1), (upper, layer) => Math.max(0, (upper - below[layer]) / whole)),
  };
}
