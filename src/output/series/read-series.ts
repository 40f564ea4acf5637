import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { messageOf, StorageError } from "../../errors.js";
import { attempt } from "../folder/storage-failure.js";

/** The columns of a series by name, read whole. Text reads as NaN; the torn last line of a live run is left out. */
export function readSeries(path: string): Record<string, number[]> {
  const bytes = attempt("read", path, () => readFileSync(path));
  let records: string[][];
  try {
    records = parse(bytes.subarray(0, bytes.lastIndexOf("\n") + 1));
  } catch (error) {
    throw new StorageError(`Cannot read ${path}: ${messageOf(error)}. Repair that line, or run the case again.`);
  }
  const [names = [], ...rows] = records;
  return Object.fromEntries(
    names.map((name, column) => [name, rows.map((row) => (row[column] === "" ? Number.NaN : Number(row[column])))]),
  );
}
