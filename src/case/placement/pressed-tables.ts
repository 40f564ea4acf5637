// A new run's springs are not those that the old run or DEM code had loaded, so an overlap carried over would fire its particles
// apart: 1% of a radius at about a cell per step. The overlaps are therefore taken out before the run.

import { formatNumber } from "../../brief.js";
import { periodsOf, squaredDistance } from "../../geometry/neighbours/periodic-images.js";
import { separateShapes } from "../../physics/packing/separate-shapes.js";
import { separateSpheres } from "../../physics/packing/separate-spheres.js";
import { type Batch, hasShapes, needsSeparating, type PlacementContext } from "./batch.js";

/** In diameters. */
const FAR = 0.1;

/** Moves the free particles of pressed tables just clear of their neighbours and the walls, or else shrinks them. */
export function separatePressed(batches: Batch[], { domain, origin }: PlacementContext): void {
  const loose = batches.filter(needsSeparating);
  if (loose.length === 0) return;
  const standing = batches.filter((batch) => !batch.random && !needsSeparating(batch));
  const isOld = loose.some(({ entry }) => entry.oldTable);
  const areShapes = batches.some(hasShapes);
  const jam = areShapes
    ? separateShapes(loose, standing, domain, !isOld)
    : separateSpheres(loose, standing, domain, isOld);
  if (!jam) return;
  for (const batch of loose) batch.isJammed = true;
  const warn = (outcome: string): void =>
    origin.warn(loose[0].path, `the particles have no room to move apart, so ${outcome}.`);
  if ("overlap" in jam) warn(`they start with overlaps of up to ${formatNumber(jam.overlap, 2)}`);
  else if (areShapes) warn(`they are made ${formatNumber(100 * jam.shrinkage, 2)}% smaller`);
  else if (jam.shrinkage !== 0) warn(`some are made up to ${formatNumber(100 * jam.shrinkage, 2)}% smaller`);
}

/**
 * That may move particles far: a deep bed swells, and a confined one buckles. This notes where they are, and the
 * function that it returns warns if any has since moved far.
 */
export function watchMoves(batches: Batch[], { domain, origin }: PlacementContext): () => void {
  const periods = periodsOf(domain);
  const watched = batches.filter(needsSeparating).map((batch) => ({ batch, given: batch.centres.slice() }));
  return () => {
    for (const { batch, given } of watched) {
      const furthest = batch.diameters.reduce((most, diameter, row) => {
        const squared = squaredDistance(batch.centres, row, row, periods, given);
        return Math.max(most, Math.sqrt(squared) / diameter);
      }, 0);
      if (furthest <= FAR) continue;
      const outcome = `taking out the overlaps moves particles by up to ${formatNumber(furthest, 2)} diameters`;
      origin.warn(batch.path, `${outcome}. To keep their places, make them smaller, or set motion: fixed.`);
    }
  };
}
