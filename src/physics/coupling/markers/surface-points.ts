// Evenly spread points on a level of a signed distance. A fine sample of the surface is thinned to seeds about one
// spacing apart, and Lloyd's iteration then moves each seed to the centroid of the samples that are nearest to it.

import { cached } from "../../../cached.js";
import { square, wholePower } from "../../../math/arithmetic.js";
import { type DistanceField, visitBand } from "../distance-field.js";

/** x, y, z and the area, for samples and for points alike. */
export const STRIDE = 4;

/** The least distance of seeds, over the spacing, that leaves one to each square spacing. By dimension. */
const SEED_DISTANCE = { 2: 0.93, 3: 0.86 };
const RELAXATIONS = 5;
const NUDGE = 1e-5;

/** Finds the nearest of some points, if it is within `reach`. */
class Bins {
  private readonly bins = new Map<number, number[]>();

  constructor(
    private readonly points: readonly number[],
    private readonly reach: number,
  ) {
    for (let at = 0; at < points.length; at += STRIDE) this.add(at);
  }

  add(at: number): void {
    const key = this.keyOf(this.points[at], this.points[at + 1], this.points[at + 2]);
    cached(this.bins, key, () => []).push(at);
  }

  nearest(x: number, y: number, z: number): number {
    const { points, reach } = this;
    let best = -1;
    let least = reach * reach;
    // Bins are two reaches wide, so the corners of a cube about the point meet all that matter.
    for (let corner = 0; corner < 8; corner++) {
      const key = this.keyOf(
        x + (corner & 1 ? reach : -reach),
        y + (corner & 2 ? reach : -reach),
        z + (corner & 4 ? reach : -reach),
      );
      for (const at of this.bins.get(key) ?? []) {
        const squared = square(points[at] - x) + square(points[at + 1] - y) + square(points[at + 2] - z);
        if (squared >= least) continue;
        best = at;
        least = squared;
      }
    }
    return best;
  }

  private keyOf(x: number, y: number, z: number): number {
    const scale = 0.5 / this.reach;
    return (
      (Math.floor(scale * x) & 1023) | ((Math.floor(scale * y) & 1023) << 10) | ((Math.floor(scale * z) & 1023) << 20)
    );
  }
}

/** Moves a point along the gradient of the distance, which is `here` at the point. */
function movedBy(
  { distance, dimension }: DistanceField,
  x: number,
  y: number,
  z: number,
  here: number,
  length: number,
): number[] {
  const alongX = distance(x + NUDGE, y, z) - here;
  const alongY = distance(x, y + NUDGE, z) - here;
  const alongZ = dimension === 3 ? distance(x, y, z + NUDGE) - here : 0;
  const factor = length / (Math.sqrt(alongX * alongX + alongY * alongY + alongZ * alongZ) || 1);
  return [x + factor * alongX, y + factor * alongY, z + factor * alongZ];
}

/** Lattice points near the level, each with its share of the area, moved onto it and then in by the retraction. */
function sample(region: DistanceField, step: number, level: number, retraction: number): number[] {
  const samples: number[] = [];
  visitBand(region, step, [level - step, level + step], (x, y, z, here) => {
    const area = wholePower(step, region.dimension - 1) * (1 - Math.abs(here - level) / step);
    if (area > 0) samples.push(...movedBy(region, x, y, z, here, level - here - retraction), area);
  });
  return samples;
}

function centroids(samples: readonly number[], seeds: readonly number[], spacing: number): number[] {
  const bins = new Bins(seeds, 1.25 * spacing);
  const sums = seeds.map(() => 0);
  for (let at = 0; at < samples.length; at += STRIDE) {
    const seed = bins.nearest(samples[at], samples[at + 1], samples[at + 2]);
    if (seed < 0) continue;
    for (let axis = 0; axis < 3; axis++) sums[seed + axis] += samples[at + 3] * samples[at + axis];
    sums[seed + 3] += samples[at + 3];
  }
  const points: number[] = [];
  for (let at = 0; at < sums.length; at += STRIDE) {
    const area = sums[at + 3];
    if (area > 0) points.push(sums[at] / area, sums[at + 1] / area, sums[at + 2] / area, area);
  }
  return points;
}

/**
 * Points `retraction` inside the surface at which the distance is `level`. A part thinner than twice the retraction
 * keeps a layer of points, which a deeper level would not give it.
 */
export function surfacePoints(region: DistanceField, spacing: number, level: number, retraction: number): number[] {
  const dimension = region.dimension as 2 | 3;
  const samples = sample(region, spacing / (dimension === 2 ? 8 : 3), level, retraction);
  let points: number[] = [];
  const seeds = new Bins(points, SEED_DISTANCE[dimension] * spacing);
  for (let at = 0; at < samples.length; at += STRIDE) {
    if (seeds.nearest(samples[at], samples[at + 1], samples[at + 2]) >= 0) continue;
    seeds.add(points.push(...samples.slice(at, at + STRIDE)) - STRIDE);
  }
  for (let pass = 0; pass < RELAXATIONS; pass++) points = centroids(samples, points, spacing);
  for (let at = 0; at < points.length; at += STRIDE) {
    const [x, y, z, area] = points.slice(at, at + STRIDE);
    // A centroid lies a little off a curved surface. A larger miss is an edge or a thin part, and stays.
    const here = region.distance(x, y, z);
    const miss = level - retraction - here;
    const place = Math.abs(miss) < 0.1 * spacing ? movedBy(region, x, y, z, here, miss) : [x, y, z];
    for (let axis = 0; axis < 3; axis++) points[at + axis] = place[axis];
    // Where samples crowd, at an edge or from both sides of a plate, a marker with all their area would overshoot.
    points[at + 3] = Math.min(area, 1.1 * wholePower(spacing, dimension - 1));
  }
  return points;
}
