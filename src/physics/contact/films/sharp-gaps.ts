import type { GridGaps } from "./grid-gaps.js";

/**
 * Fitted to the loads that sharp walls alone put on discs, spheres, squares and cubes in creeping flow, at 8 and 16
 * cells per diameter. A slip face resists no sliding, and its rolling is taken to follow its squeezing.
 */
export const SHARP_GAPS: GridGaps = {
  pair: {
    squeezing: { least: 0.25, range: 1, bend: 0.75 },
    flat: { least: 0.75, range: 0.75, bend: 0.75 },
    sliding: { least: 0.3, range: 1, bend: 0.75 },
  },
  wall: {
    squeezing: { least: 0.35, range: 2.75, bend: 0.75 },
    flat: { least: 0.55, range: 3, bend: 0 },
    sliding: { least: 0.35, range: 1.25, bend: 1 },
  },
  slip: {
    squeezing: { least: 0.15, range: 1.25, bend: 0.75 },
    flat: { least: 0.3, range: 0.75, bend: 1 },
    sliding: { least: 0.15, range: 1.25, bend: 0.75 },
  },
};
