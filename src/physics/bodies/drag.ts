// Drag laws for a lone particle, for estimates before a run. The solver itself uses none.

import { square } from "../../math/arithmetic.js";
import { power } from "../../math/elementary.js";

/** Schiller and Naumann's drag coefficient for a sphere, and White's for a cylinder. */
function dragCoefficient(dimension: number, reynolds: number): number {
  if (dimension === 2) return 1 + 10 * power(reynolds, -2 / 3);
  return Math.max(0.44, (24 / reynolds) * (1 + 0.15 * power(reynolds, 0.687)));
}

/** The Reynolds number at which drag carries the net weight: C_D Re² = (4/3) Ga² for a sphere, (π/2) Ga² for a disc. */
export function settlingReynolds(dimension: number, galileo: number): number {
  const balance = (dimension === 2 ? Math.PI / 2 : 4 / 3) * square(galileo);
  let reynolds = Math.sqrt(balance);
  for (let pass = 0; pass < 16 && reynolds > 0; pass++)
    reynolds = Math.sqrt(balance / dragCoefficient(dimension, reynolds));
  return reynolds;
}
