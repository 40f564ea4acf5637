// The number of particles that a file states, against the rows that it has.
import { pickRows } from "./columns.js";
import type { Packing, Source } from "./source.js";

function describe(stated: number, { lines }: Packing): string {
  return `it states ${stated} particles, but has ${lines.length} rows`;
}

/** Too few rows mean that the file was cut short. */
export function checkStatedCount(stated: number, packing: Packing, line: number, { refuse, warn }: Source): void {
  const [cause, rows] = [describe(stated, packing), packing.lines.length];
  if (rows < stated) throw refuse(line, `${cause}. Copy the whole file again, or correct the count.`);
  if (rows > stated) warn(`${cause}. All rows are read.`);
}

/** For programs that stop reading at the count, so that their users leave spare rows below. */
export function keepStatedCount(stated: number, packing: Packing, line: number, source: Source): void {
  if (packing.lines.length <= stated) {
    checkStatedCount(stated, packing, line, source);
    return;
  }
  if (stated === 0) throw source.refuse(line, `${describe(stated, packing)}. Correct the count, or remove the entry.`);
  source.warn(`${describe(stated, packing)}. As in its own program, only the first ${stated} are read.`);
  packing.lines.length = stated;
  packing.columns = pickRows(packing.columns, [...packing.lines.keys()]);
}
