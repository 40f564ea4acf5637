import { square } from "../../../math/arithmetic.js";
import { expm1, log1p } from "../../../math/elementary.js";

/** Gauss and Legendre's rule of six points, on the interval from 0 to 1. */
const HALF = [
  [0.033765242898424, 0.085662246189585],
  [0.169395306766868, 0.180380786524069],
  [0.380690406958402, 0.233956967286346],
];
const RULE = HALF.flatMap(([point, weight]) => [
  { point, weight },
  { point: 1 - point, weight },
]);

/** The integral of a resistance from the thin end of a film (0) to its thick end (1), and where it acts. */
export interface WedgeIntegral {
  total: number;
  centre: number;
  variance: number;
}

/**
 * For a gap that grows evenly from `low` by `rise`, and is felt as no less than `roughness`. The points are spaced by
 * the logarithm of the gap, since the resistance gathers at the thin end.
 */
export function integrateWedge(
  low: number,
  rise: number,
  roughness: number,
  density: (gap: number, place: number) => number,
): WedgeIntegral {
  const growth = Math.max(1e-9, log1p(rise / Math.max(low, roughness)));
  const whole = expm1(growth);
  let total = 0;
  let first = 0;
  let second = 0;
  for (const { point, weight } of RULE) {
    const grown = expm1(growth * point);
    const place = grown / whole;
    const part = (weight * growth * (1 + grown) * density(Math.max(low + rise * place, roughness), place)) / whole;
    total += part;
    first += part * place;
    second += part * place * place;
  }
  if (total <= 0) return { total: 0, centre: 0.5, variance: 0 };
  return { total, centre: first / total, variance: second / total - square(first / total) };
}
