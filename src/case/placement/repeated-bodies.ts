import { nearestImage, periodsOf } from "../../geometry/neighbours/periodic-images.js";
import { axesOf, type Domain } from "../../grid/domain.js";
import { pickRows } from "../table/columns.js";
import type { ParticleTable } from "../table/read.js";
import { type Batch, isHeld } from "./batch.js";

/** Positions and diameters that agree to this share of the diameter are those of one body. */
const SAME_BODY = 1e-6;

/** A run's table lists its obstacles too. This drops the rows of held bodies that other entries give again. */
export function withoutRepeatedBodies(table: ParticleTable, others: Batch[], domain: Domain): ParticleTable {
  const { x, y, z, diameter } = table.columns;
  const held = others.filter((batch) => isHeld(batch) && !batch.table && !batch.random);
  if (!table.isFromRun || !diameter || held.length === 0) return table;
  const periods = periodsOf(domain);
  const isRepeated = (row: number): boolean =>
    held.some(({ diameters, centres }) =>
      diameters.some((own, index) => {
        const agrees = (difference: number): boolean => Math.abs(difference) <= SAME_BODY * own;
        const offset = (axis: number): number => Number([x, y, z][axis]?.[row]) - centres[3 * index + axis];
        return (
          agrees(Number(diameter[row]) - own) &&
          axesOf(domain).every((axis) => agrees(nearestImage(offset(axis), periods[axis])))
        );
      }),
    );
  const rows = diameter.map((_, row) => row).filter((row) => !isRepeated(row));
  return {
    ...table,
    rowCount: rows.length,
    placeOf: (row) => table.placeOf(rows[row]),
    columns: pickRows(table.columns, rows),
  };
}
