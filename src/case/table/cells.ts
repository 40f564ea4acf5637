// The numbers in the rows below a header, for every text format.
import { fileAxesOf, warnOfUnswappedAxes } from "./axes.js";
import { type Choice, chooseColumns, isByKey, withoutUnwanted } from "./choose.js";
import { type Column, type ColumnValues, movingColumns, POSITION, pickRows, SIZE_AND_MASS } from "./columns.js";
import type { Header } from "./header.js";
import { NumberReader } from "./numbers.js";
import { checkRowCount, forEachRow } from "./rows.js";
import type { Packing, Source } from "./source.js";
import { checkUnits } from "./units.js";

const OUT_OF_PLANE: readonly Column[] = ["z", "vz", "wx", "wy", "qx", "qy"];
/** Two columns for one quantity agree if they do so to this share: ParaView writes five digits. */
const AGREEMENT = 2e-4;

export const NO_ROWS = "the table has no rows below its header. Add some, or remove it.";

export interface RowOptions {
  /** By default, what the header and the entry choose. */
  choice?: Choice;
  /** The field by which the rows are sorted. */
  idField?: number;
  /** Only the rows with the highest number in this field are kept. */
  stepField?: number;
}

/** `ids` has that of each row, or none if no field gives them. */
export type NumberedPacking = Packing & { ids: number[] };

/** The rows of particles, which have a position. */
export function readParticles(source: Source, header: Header, options: RowOptions = {}): NumberedPacking {
  const { choice = withoutUnwanted(chooseColumns(header, source), source) } = options;
  const line = Math.max(header.line, 1);
  checkPosition(choice, line, source);
  const packing = readCells(source, header, { ...options, choice });
  if (packing.lines.length === 0) throw source.refuse(line, NO_ROWS);
  const moving = movingColumns(packing.columns).filter((name) => !isByKey(name, source));
  warnOfUnswappedAxes(fileAxesOf(header, choice), moving, source);
  return packing;
}

export function checkPosition(choice: Choice, line: number, { dimension, refuse }: Source): void {
  const absent = POSITION.slice(0, dimension).find((axis) => !choice.includes(axis));
  if (absent) throw refuse(line, `a ${dimension}D case needs a ${absent} column. Add one, or name it in columns.`);
}

export function readCells(source: Source, header: Header, options: RowOptions & { choice: Choice }): NumberedPacking {
  const { choice, idField = -1, stepField = -1 } = options;
  const { labels } = header;
  const { refuse } = source;
  checkUnits(choice, [header.units], header.line, source);
  checkRowCount(source.text, header, refuse);
  const columns: ColumnValues = {};
  const used = choice.flatMap((column, field) => {
    if (!column) return [];
    const name = column === "radius" ? "diameter" : column;
    columns[name] ??= [];
    const first = choice.findIndex((other) => (other === "radius" ? "diameter" : other) === name);
    return [{ column, field, first, values: columns[name] }];
  });
  const numbers = new NumberReader(refuse);
  const [lines, ids]: number[][] = [[], []];
  let lastStep = Number.NEGATIVE_INFINITY;
  forEachRow(source, header, choice, (fields, line) => {
    const step = stepField < 0 ? 0 : numbers.read(fields[stepField] ?? "", "step", line);
    if (step < lastStep) return;
    if (step > lastStep) for (const list of [lines, ids, ...Object.values(columns)]) list.length = 0;
    lastStep = step;
    const row = lines.push(line) - 1;
    if (idField >= 0) ids.push(numbers.read(fields[idField], "id", line));
    for (const { column, field, first, values } of used) {
      const cell = fields[field] === "" ? undefined : numbers.read(fields[field], labels[field], line);
      const fault = faultOf(cell, column, source.dimension);
      if (fault) throw refuse(line, `${labels[field]} is ${fault}.`);
      const value = column === "radius" && cell ? 2 * cell : cell;
      const known = values[row];
      if (known === undefined) values[row] = value;
      else if (value !== undefined && Math.abs(value - known) > AGREEMENT * Math.abs(known)) {
        const both = [labels[first], labels[field]].sort().join(" and ");
        throw refuse(line, `both ${both} are given, and they disagree. Keep one, or name it in columns.`);
      }
    }
  });
  numbers.finish();
  const isRead = (field: number): boolean => Boolean(choice[field]) || field === idField || field === stepField;
  const ignored = labels.filter((label, field) => label !== "" && !isRead(field));
  if (idField < 0) return { columns, lines, ids, ignored };
  // Parallel programs write their rows in an order that changes from frame to frame.
  const order = ids.map((_, row) => row).sort((first, second) => ids[first] - ids[second]);
  const sorted = (list: number[]): number[] => order.map((row) => list[row]);
  return { columns: pickRows(columns, order), lines: sorted(lines), ids: sorted(ids), ignored };
}

/** What is wrong with a cell, and the remedy, to follow "x is". */
export function faultOf(value: number | undefined, column: Column, dimension: number): string | undefined {
  if (value === undefined) {
    return POSITION.slice(0, dimension).some((axis) => axis === column) ? "blank. Give a number" : undefined;
  }
  if (value <= 0 && SIZE_AND_MASS.some((name) => name === column)) return `${value}. Give a positive number`;
  if (value === 0 || dimension === 3 || !OUT_OF_PLANE.includes(column)) return undefined;
  return `${value}, but the case is 2D. Make it 0, or leave it out with columns: { ${column}: false }`;
}
