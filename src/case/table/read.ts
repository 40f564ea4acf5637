import { decodeText, readInput } from "../decode.js";
import { type Refuse, refuseInFile } from "../document.js";
import { MAX_TABLE_BYTES } from "../limits.js";
import { COLUMNS, type Column, checkHeader, findHeader, isColumn, suspectNames } from "./header.js";
import { readLastStep } from "./last-step.js";
import { NumberReader } from "./numbers.js";
import { checkRowCount, forEachRow } from "./rows.js";

export interface ParticleTable {
  file: string;
  /** What the run folder keeps of the file. */
  bytes: Uint8Array;
  rowCount: number;
  /** The line of the file that a row is on. */
  lineOf(row: number): number;
  /** Whether a run wrote it, so that its particles may press slightly into each other. */
  isFromRun: boolean;
  /** The columns that the file has, with a radius given as its diameter. A blank cell is undefined. */
  columns: Partial<Record<Column, (number | undefined)[]>>;
  warnings: string[];
}

const POSITIVE: readonly Column[] = ["diameter", "radius", "density"];
const OUT_OF_PLANE: readonly Column[] = ["z", "vz", "wx", "wy", "qx", "qy"];

export function readTable(file: string, dimension: number): ParticleTable {
  const lastStep = readLastStep(file);
  const bytes = lastStep?.bytes ?? readInput(file, MAX_TABLE_BYTES);
  const lineInFile = (line: number): number => (lastStep && line > 1 ? line + lastStep.skippedLines() : line);
  const refuse: Refuse = (line, message) => refuseInFile(file)(lineInFile(line), message);
  const text = decodeText(bytes, file).split("\n");
  const header = findHeader(text);
  const required: readonly Column[] = COLUMNS.slice(0, dimension);
  if (!header) throw refuse(1, `no header names the columns. Start the table with ${required.join(",")},diameter.`);
  checkHeader(header, dimension, refuse);
  checkRowCount(text, header, refuse);

  const used = header.names.flatMap((name, field) =>
    isColumn(name) ? [{ name, field, values: [] as (number | undefined)[] }] : [],
  );
  const isFromRun = ["step", "time", "id"].every((name) => header.names.includes(name));
  const stepField = header.names.indexOf("step");
  const numbers = new NumberReader(refuse);
  const lines: number[] = [];
  let lastStepSeen = Number.NEGATIVE_INFINITY;
  forEachRow(text, header, refuse, (fields, line) => {
    // A run's file that went through a spreadsheet still has all its steps here.
    const step = isFromRun ? numbers.read(fields[stepField] ?? "", "step", line) : 0;
    if (step < lastStepSeen) return;
    if (step > lastStepSeen) for (const list of [lines, ...used.map(({ values }) => values)]) list.length = 0;
    lastStepSeen = step;
    lines.push(line);
    for (const { name, field, values } of used) {
      const value = fields[field] === "" ? undefined : numbers.read(fields[field], name, line);
      if (value === undefined && required.includes(name)) throw refuse(line, `${name} is blank. Give a number.`);
      if (value !== undefined && value <= 0 && POSITIVE.includes(name)) {
        throw refuse(line, `${name} is ${value}. Give a positive number.`);
      }
      if (value && dimension === 2 && OUT_OF_PLANE.includes(name)) {
        throw refuse(line, `${name} is ${value}, but the case is 2D. Remove the column, or make it 0.`);
      }
      values.push(name === "radius" && value ? 2 * value : value);
    }
  });
  numbers.finish();
  if (lines.length === 0) throw refuse(header.line, "the table has no rows below its header. Add some, or remove it.");

  const columns = Object.fromEntries(used.map(({ name, values }) => [name === "radius" ? "diameter" : name, values]));
  const ignored = suspectNames(header).map(
    (name) => `${file}, line ${header.line}: the column "${name}" is ignored. Those read are ${COLUMNS.join(", ")}.`,
  );
  const warnings = [...(lastStep?.warnings ?? []), ...ignored];
  return { file, bytes, rowCount: lines.length, lineOf: (row) => lineInFile(lines[row]), isFromRun, columns, warnings };
}
