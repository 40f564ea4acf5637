import { FINEST_TOLERANCE, withCoarseMeshes } from "../geometry/meshes/coarsening/coarsen-for-grid.js";
import type { LoadedCase } from "./case.js";
import { movedClear } from "./placement/moved-clear.js";

/** Among the physics of a run that takes its large meshes with fewer triangles. */
const KEY = "large meshes";

/** Comes after the bodies have been placed and checked. A `stored` run that began with whole meshes keeps them. */
export function withLargeMeshesCoarsened(loaded: LoadedCase, stored?: LoadedCase["physics"]): LoadedCase {
  if (stored && !(KEY in stored)) return loaded;
  const { domain } = loaded.case;
  const coarse = withCoarseMeshes(loaded.case.particles, domain.spacing);
  if (!coarse.some(({ shape }) => shape?.coarsening)) return loaded;
  const { particles, warnings } = movedClear(coarse, domain);
  const furthest = particles.reduce((most, { shape }) => Math.max(most, shape?.coarsening?.cells ?? 0), 0);
  const warning =
    `A large mesh has many triangles to a cell. The run takes fewer, which moves its surface by up to ${furthest} ` +
    "cells. Refine the grid if that matters.";
  return {
    ...loaded,
    case: { ...loaded.case, particles },
    physics: { ...loaded.physics, [KEY]: "coarsened" },
    warnings: [...loaded.warnings, ...(furthest > FINEST_TOLERANCE ? [warning] : []), ...warnings],
  };
}
