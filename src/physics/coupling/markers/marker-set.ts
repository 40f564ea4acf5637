import { cached } from "../../../cached.js";
import { isPrimitive } from "../../../geometry/shapes/primitives.js";
import { type Domain, perAxis } from "../../../grid/domain.js";
import { hypot, square, wholePower } from "../../../math/arithmetic.js";
import { type Kind, perOwner } from "../../bodies/kinds.js";
import { type DistanceField, findPoints } from "../distance-field.js";
import { roundPoints } from "./round-points.js";
import { STRIDE, surfacePoints } from "./surface-points.js";

/** The markers of a body, with lengths in cells. */
export interface MarkerSet {
  /** x, y, z over `radius`, and the share of `volume`, for each marker. Like sets share one array. */
  points: readonly number[];
  count: number;
  radius: number;
  volume: number;
  /** Whether all lie at that radius. */
  isRound: boolean;
  /** Whether they turn with the body. */
  turns: boolean;
}

/** Where a method puts its markers, and how they act. */
export interface MarkerRule {
  stencil: "three-point" | "hat";
  /** How far inside the surface the outermost stand, in cells. */
  retraction(dimension: 2 | 3): number;
  /** Whether their forces are state, which moves with the body and is checkpointed. */
  carriesForce: boolean;
  /**
   * With this k, by dimension, markers that yield to a neighbour or a wall stay on, and slip by k h² λ/ν: a porous skin, whose force
   * is bounded. Without it they are switched off.
   */
  softness?: Record<2 | 3, number>;
  /** `radius` is that of the sphere or disc with the body's volume, in cells. */
  layOut(kind: Kind, radius: number, domain: Domain): MarkerSet;
}

export const NO_MARKERS: MarkerSet = { points: [], count: 0, radius: 1, volume: 0, isRound: false, turns: false };

const roundSets = new Map<string, number[]>();
const shapedSets = perOwner<MarkerSet>();

/** Equal markers on concentric circles or spheres, counts[i] on the i-th. The first is the centre, if there are more. */
export function roundSet(dimension: number, counts: readonly number[], radius: number, volume: number): MarkerSet {
  const key = `${dimension} ${counts}`;
  const count = counts.reduce((sum, layer) => sum + layer);
  const scaleOf = (layer: number): number => (counts.length === 1 ? 1 : layer / (counts.length - 1));
  const points = cached(roundSets, key, () =>
    counts.flatMap((own, layer) =>
      roundPoints(dimension, own).flatMap((point) => [...point.map((value) => scaleOf(layer) * value), 1 / count]),
    ),
  );
  return { points, count, radius, volume, isRound: counts.length === 1, turns: false };
}

/** A centre, and `layers` circles with 6i markers or spheres with density · i² on the i-th. */
export function nestedCounts(dimension: number, layers: number, density: number): number[] {
  return Array.from({ length: layers + 1 }, (_, layer) => (dimension === 2 ? 6 * layer : density * square(layer)) || 1);
}

/** A primitive is its own mirror image along each axis, and so are its markers, or it would drift. */
function mirrored(region: DistanceField, find: (part: DistanceField) => number[]): number[] {
  const { low, high, dimension } = region;
  const [x, y, z] = perAxis((axis) => (low[axis] + high[axis]) / 2);
  const part = find({
    dimension,
    distance: (u, v, w) => region.distance(x + u, y + v, z + w),
    low: [0, 0, 0],
    high: [high[0] - x, high[1] - y, high[2] - z],
  });
  const middle = [x, y, z];
  return Array.from({ length: wholePower(2, dimension) }, (_, image) =>
    part.map((value, at) => {
      const axis = at % STRIDE;
      return axis === 3 ? value : middle[axis] + (image & (1 << axis) ? -value : value);
    }),
  ).flat();
}

export interface Layering {
  spacing: number;
  retraction: number;
  /** Layer under layer through the whole solid, or the outermost alone. */
  fills: boolean;
}

/** The markers of a shape. Each has the area that it stands for, times one cell, as its volume. */
export function shapedSet(kind: Kind, domain: Domain, { spacing, retraction, fills }: Layering): MarkerSet {
  const layers = (region: DistanceField): number[] => {
    let points = surfacePoints(region, spacing, 0, retraction);
    for (let level = -retraction - spacing; fills; level -= spacing) {
      const layer = surfacePoints(region, spacing, level, 0);
      if (layer.length === 0) break;
      points = points.concat(layer);
    }
    return points;
  };
  return shapedSets(kind, `${spacing} ${retraction} ${fills}`, () => {
    const isSymmetric = !kind.obstacle && kind.shape && isPrimitive(kind.shape.outline);
    const points = findPoints(kind, domain, 0, (region) => (isSymmetric ? mirrored(region, layers) : layers(region)));
    let radius = 1;
    let volume = 0;
    for (let at = 0; at < points.length; at += STRIDE) {
      radius = Math.max(radius, hypot(points[at], points[at + 1], points[at + 2]));
      volume += points[at + 3];
    }
    const scaled = points.map((value, at) => value / (at % STRIDE === 3 ? volume : radius));
    return { points: scaled, count: points.length / STRIDE, radius, volume, isRound: false, turns: true };
  });
}
