import type { BoundaryType } from "../flow/settings.js";

/**
 * The gaps, in cells, at which markers begin to be switched off. The grid resolves the squeezing of wider films,
 * and its resistance stays level in thinner ones, so the model adds only the growth from here on.
 */
export const FILM_RANGE = { pair: 0.5, wall: 1 } as const;

/** The share of a pair's approach that its film may stop in one sub-step. Beyond it, a packed bed would be unstable. */
export const FILM_LIMIT = 0.15;

/** A slip face acts as a mirror, which gives a quarter of a wall's resistance. An inflow lets the film through. */
export const WALL_RESISTANCE: Partial<Record<BoundaryType, number>> = { wall: 1, slip: 0.25, inflow: 0 };

/**
 * With R = R₁R₂/(R₁ + R₂), a film resists with the force 6πμR² u/gap between spheres, and 3√2 πμ u (R/gap)^1.5
 * per unit length between discs. This is the factor that does not depend on the gap, over the density.
 */
export function filmFactor(dimension: number, kinematicViscosity: number, radius: number): number {
  return Math.PI * kinematicViscosity * radius * (dimension === 3 ? 6 * radius : 3 * Math.sqrt(2 * radius));
}

/** The factor that does. */
function filmThinness(dimension: number, gap: number): number {
  return 1 / (dimension === 3 ? gap : gap * Math.sqrt(gap));
}

/** Force over opening rate. It rises from zero at the range, is level below the roughness, and ends at contact. */
export function filmResistance(
  dimension: number,
  factor: number,
  gap: number,
  range: number,
  roughness: number,
): number {
  const felt = Math.max(gap, roughness);
  return gap <= 0 || felt >= range ? 0 : factor * (filmThinness(dimension, felt) - filmThinness(dimension, range));
}
