import type { Uniform } from "./random-numbers.js";
import type { Region } from "./region.js";

export function latticePitches(counts: number[], { min, max }: Region): number[] {
  return counts.map((count, axis) => (max[axis] - min[axis]) / count);
}

/**
 * One centre in the middle of each lattice cell, x fastest, moved by up to ±jitter·diameter along each axis.
 * No particle leaves its own cell, so jitter can cause no overlap.
 */
export function latticeCentres(
  { counts, jitter }: { counts: number[]; jitter: number },
  region: Region,
  { diameters, widthOf }: { diameters: number[]; widthOf: (index: number, axis: number) => number },
  uniform: Uniform,
): Float64Array {
  const pitches = latticePitches(counts, region);
  const centres = new Float64Array(3 * diameters.length);
  diameters.forEach((diameter, index) => {
    let rest = index;
    counts.forEach((count, axis) => {
      const amplitude = Math.min(jitter * diameter, Math.max(0, (pitches[axis] - widthOf(index, axis)) / 2));
      const middle = region.min[axis] + ((rest % count) + 0.5) * pitches[axis];
      centres[3 * index + axis] = middle + amplitude * (2 * uniform() - 1);
      rest = Math.floor(rest / count);
    });
  });
  return centres;
}
