import { mersenne } from "pure-rand";
import { cos, exp, log } from "../../math/elementary.js";

/** Gives the next number of a seeded sequence that is uniform on (0, 1). */
export type Uniform = () => number;

/** One diameter, a uniform range, or a log-normal. */
export type Sizes =
  number | { min: number; max: number } | { median: number; sigma: number; min?: number; max?: number };

const MAX_REJECTIONS = 1000;

/** Streams of one seed differ, so that two entries with the default seed do not draw the same positions. */
export function seededUniform(seed: number, stream: number): Uniform {
  const generator = mersenne((seed + Math.imul(stream, 0x9e3779b9)) | 0);
  return () => ((generator.unsafeNext() >>> 0) + 0.5) / 2 ** 32;
}

/** One diameter; undefined when the bounds of a log-normal leave almost none of it. */
export function drawDiameter(sizes: Sizes, uniform: Uniform): number | undefined {
  if (typeof sizes === "number") return sizes;
  if (!("median" in sizes)) return sizes.min + (sizes.max - sizes.min) * uniform();
  const { median, sigma, min = 0, max = Infinity } = sizes;
  for (let attempt = 0; attempt < MAX_REJECTIONS; attempt++) {
    // Box-Muller: √(−2 ln u₁) cos 2πu₂ is a standard normal deviate.
    const normal = Math.sqrt(-2 * log(uniform())) * cos(2 * Math.PI * uniform());
    const diameter = median * exp(sigma * normal);
    if (diameter >= min && diameter <= max) return diameter;
  }
  return undefined;
}
