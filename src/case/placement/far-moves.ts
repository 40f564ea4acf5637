// Taking out small overlaps may move particles far: a deep bed swells, and a confined one buckles.

import { formatNumber } from "../../brief.js";
import { nearestImage, periodsOf } from "../../geometry/neighbours/close-pairs.js";
import { axesOf } from "../../grid/domain.js";
import { type Batch, isLoose, type PlacementContext } from "./batch.js";

/** In diameters. */
const FAR = 0.1;

/** Notes where the loose particles are. The function that it returns warns if any has since moved far. */
export function watchMoves(batches: Batch[], { domain, origin }: PlacementContext): () => void {
  const periods = periodsOf(domain);
  const watched = batches.filter(isLoose).map((batch) => ({ batch, given: batch.centres.slice() }));
  return () => {
    for (const { batch, given } of watched) {
      const furthest = batch.diameters.reduce((most, diameter, row) => {
        const squared = axesOf(domain).reduce((sum, axis) => {
          const move = nearestImage(batch.centres[3 * row + axis] - given[3 * row + axis], periods[axis]);
          return sum + move * move;
        }, 0);
        return Math.max(most, Math.sqrt(squared) / diameter);
      }, 0);
      if (furthest <= FAR) continue;
      const outcome = `taking out the overlaps moves particles by up to ${formatNumber(furthest, 2)} diameters`;
      origin.warn(batch.path, `${outcome}. To keep their places, make them smaller, or set motion: fixed.`);
    }
  };
}
