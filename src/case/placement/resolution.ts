// Whether the grid resolves the particles.

import { formatNumber } from "../../brief.js";
import type { Domain } from "../../grid/domain.js";
import { smallest } from "../../math/statistics.js";
import type { Origin } from "../origin.js";
import { fileScaleKey } from "../shapes/keys.js";
import type { Batch, BatchContext } from "./batch.js";

const RESOLVED_CELLS = 6;
/** Keeps a diameter of exactly so many cells from falling short by round-off. */
const ROUND_OFF = 1 + 1e-9;

export function isUnderOneCell(diameters: number[], { spacing }: Domain): boolean {
  return smallest(diameters) * ROUND_OFF < spacing;
}

/** The fluid may not see such a particle at all. */
export function refuseUnresolved(
  { diameters, table }: Pick<Batch, "diameters" | "table">,
  context: BatchContext,
): void {
  const { entry, domain, origin, path } = context;
  if (entry.allowUnresolved || !isUnderOneCell(diameters, domain)) return;
  const least = smallest(diameters);
  const count = diameters.filter((diameter) => isUnderOneCell([diameter], domain)).length;
  const where = table ? ` (${table.placeOf(diameters.indexOf(least))})` : "";
  const others = count > 1 ? `, and is the smallest of ${count} such` : "";
  const remedy = table?.columns.diameter
    ? `If the file is in other units than the case, set ${fileScaleKey(entry)}. Otherwise refine the grid`
    : `Refine the grid, or ${typeof entry.diameter === "object" ? "raise diameter.min" : "check the size and its units"}`;
  throw origin.refusal(
    path,
    `a particle of diameter ${formatNumber(least)}${where} is under one cell, ${formatNumber(domain.spacing)}, ` +
      `so the grid cannot resolve it. It has ${formatNumber(least / domain.spacing, 3)} cells per diameter${others}. ${remedy}.`,
  );
}

/** One warning for the whole case, at the entry with the smallest particle. */
export function warnOfResolution(batches: Batch[], domain: Domain, origin: Origin): void {
  const diameter = smallest(batches.flatMap(({ diameters }) => diameters));
  const cells = diameter / domain.spacing;
  if (!(cells * ROUND_OFF < RESOLVED_CELLS)) return;
  origin.warn(
    ["particles", batches.findIndex(({ diameters }) => diameters.includes(diameter))],
    `the smallest particle has ${formatNumber(cells, 3)} cells per diameter. Under ${RESOLVED_CELLS}, forces are ` +
      "inaccurate: refine the grid.",
  );
}
