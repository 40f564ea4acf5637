import { bandOf, type Profile } from "./fractions/profile.js";
import type { MarkerRule } from "./markers/marker-set.js";

/** How far beyond its surface a sharp wall acts, in cells, with the bulge of a rounded edge. */
export const WALL_RANGE = 2.5;

/** How a method's bodies appear on the grid. */
export interface Footprint {
  markers?: MarkerRule;
  profile?: Profile;
  /** Whether it uses the Walls. */
  isSharp?: boolean;
}

/** How far beyond its surface a body acts on the grid, in cells. A three-point stencil is the least. */
export function rangeOf({ profile, isSharp }: Footprint): number {
  if (isSharp) return WALL_RANGE;
  return Math.max(1.5, profile ? bandOf(profile) + 0.5 : 0);
}
