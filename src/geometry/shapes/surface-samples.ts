// Points on a shape's surface, in a tree of spheres, from which to search for its overlap with another shape.

import { cached } from "../../cached.js";
import { perAxis, type Triple } from "../../grid/domain.js";
import { wholePower } from "../../math/arithmetic.js";
import { log2 } from "../../math/elementary.js";
import { lengthOf, minus, stepped, uphill } from "../vector.js";
import { middleOf } from "./facets.js";
import { equivalentDiameter } from "./resize.js";
import type { Shape } from "./shape.js";
import { solidOf } from "./solid.js";

/** Spacings across the sphere of equal volume, and the most levels of cells, for slender shapes. */
const ACROSS = { 2: 24, 3: 6 };
const MAX_LEVELS = { 2: 10, 3: 7 };

export interface SampleNode {
  point: Triple;
  /** All the points below lie within this of `point`. Only a node with no children is on the surface. */
  radius: number;
  children: SampleNode[];
}

export interface SurfaceSamples {
  root: SampleNode;
  /** No point of the surface is much further than this from a sample. */
  spacing: number;
  /** A point deep inside. */
  core: Triple;
}

const known = new WeakMap<Shape, SurfaceSamples>();

/** For a shape that is not inverted. */
export function surfaceSamplesOf(shape: Shape): SurfaceSamples {
  return cached(known, shape, () => sampleSurface(shape));
}

/** Halves cells that the surface may cross, and projects the middles of the smallest onto it. */
function sampleSurface(shape: Shape): SurfaceSamples {
  const { dimension } = shape;
  const { low, high, distance } = solidOf(shape);
  // Middles outside the shape project onto its edges and corners, so the cells reach beyond it.
  const wanted = equivalentDiameter(shape) / ACROSS[dimension];
  const width = Math.max(...minus(high, low)) + 1.3 * wanted;
  const levels = Math.min(MAX_LEVELS[dimension], Math.ceil(log2(width / wanted)));
  const spacing = Math.max(wanted, width / wholePower(2, levels));
  let [core, coreDistance] = [shape.centroid, distance(...shape.centroid)];

  function build(middle: Triple, edge: number, level: number): SampleNode[] {
    const found = distance(...middle);
    if (found < coreDistance) [core, coreDistance] = [middle, found];
    if (Math.abs(found) > (edge * Math.sqrt(dimension)) / 2) return [];
    if (level === levels) {
      const point = stepped(middle, -found, uphill(distance, middle, 1e-4 * edge, dimension));
      // Midway between two faces the gradient points at neither.
      return Math.abs(distance(...point)) < 1e-6 * edge ? [{ point, radius: 0, children: [] }] : [];
    }
    const children = Array.from({ length: wholePower(2, dimension) }, (_, corner) => {
      const offset = perAxis((axis) => (axis < dimension ? ((corner >> axis) & 1) - 0.5 : 0));
      return build(stepped(middle, edge / 2, offset), edge / 2, level + 1);
    }).flat();
    if (children.length < 2) return children;
    const point = middleOf(children.map((child) => child.point));
    const radius = Math.max(...children.map((child) => lengthOf(minus(child.point, point)) + child.radius));
    return [{ point, radius, children }];
  }
  // An offset keeps the middles off the shape's planes of symmetry.
  const start = stepped(middleOf([low, high]), spacing, [0.031, 0.047, dimension === 3 ? 0.059 : 0]);
  const [root] = build(start, spacing * wholePower(2, levels), 0);
  return { root: root ?? { point: core, radius: 0, children: [] }, spacing, core };
}
