import { CsvError, parse } from "csv-parse/sync";
import { decodeText, readInput } from "../decode.js";
import { type Refuse, refuseInFile } from "../document.js";
import { MAX_PARTICLES, MAX_TABLE_BYTES } from "../limits.js";
import {
  COLUMNS,
  COMMENT,
  type Column,
  checkHeader,
  findHeader,
  type Header,
  isColumn,
  readName,
  suspectNames,
} from "./header.js";
import { NumberReader } from "./numbers.js";

export interface ParticleTable {
  file: string;
  bytes: Uint8Array;
  /** The line of the file that each row is on. */
  lines: number[];
  /** The columns that the file has, with a radius given as its diameter. A blank cell is undefined. */
  columns: Partial<Record<Column, (number | undefined)[]>>;
  warnings: string[];
}

const POSITIVE: readonly Column[] = ["diameter", "radius", "density"];

export function readTable(file: string, dimension: number): ParticleTable {
  const bytes = readInput(file, MAX_TABLE_BYTES);
  const refuse = refuseInFile(file);
  const text = decodeText(bytes, file).split("\n");
  const header = findHeader(text);
  const required: readonly Column[] = COLUMNS.slice(0, dimension);
  if (!header) throw refuse(1, `no header names the columns. Start the table with ${required.join(",")},diameter.`);
  checkHeader(header, dimension, refuse);

  const used = header.names.flatMap((name, field) =>
    isColumn(name) ? [{ name, field, values: [] as (number | undefined)[] }] : [],
  );
  const numbers = new NumberReader(refuse);
  const lines: number[] = [];
  forEachRow(text, header, refuse, (fields, line) => {
    if (lines.push(line) > MAX_PARTICLES)
      throw refuse(line, `over the limit of ${MAX_PARTICLES} particles. Use fewer.`);
    for (const { name, field, values } of used) {
      const value = fields[field] === "" ? undefined : numbers.read(fields[field], name, line);
      if (value === undefined && required.includes(name)) throw refuse(line, `${name} is blank. Give a number.`);
      if (value !== undefined && value <= 0 && POSITIVE.includes(name)) {
        throw refuse(line, `${name} is ${value}. Give a positive number.`);
      }
      if (value && dimension === 2 && (name === "z" || name === "vz")) {
        throw refuse(line, `${name} is ${value}, but the case is 2D. Remove the column, or make it 0.`);
      }
      values.push(name === "radius" && value ? 2 * value : value);
    }
  });
  numbers.finish();
  if (lines.length === 0) throw refuse(header.line, "the table has no rows below its header. Add some, or remove it.");

  const columns = Object.fromEntries(used.map(({ name, values }) => [name === "radius" ? "diameter" : name, values]));
  const warnings = suspectNames(header).map(
    (name) => `${file}, line ${header.line}: the column "${name}" is ignored. Those read are ${COLUMNS.join(", ")}.`,
  );
  return { file, bytes, lines, columns, warnings };
}

/** Visits the data rows, each of which has a field for every column that is read. */
function forEachRow(
  text: string[],
  { line: headerLine, delimiter, names }: Header,
  refuse: Refuse,
  visit: (fields: string[], line: number) => void,
): void {
  // Skipped lines are left in as blanks, so that the parser counts lines as the file does.
  const body = text.map((line, index) => {
    if (index < headerLine || COMMENT.test(line)) return "";
    return delimiter === " " ? line.trim().replace(/\s+/g, " ") : line;
  });
  // Between spaces a missing field leaves no trace, so no field may be missing.
  const fewest = delimiter === " " ? names.length : names.findLastIndex(isColumn) + 1;
  const most = names.findLastIndex(Boolean) + 1;
  const first = names.indexOf("x");

  function accept(record: string[], line: number): null {
    const fields = record.map((field) => field.trim());
    const blank = fields.every((field) => field === "");
    const repeatsHeader = /^x/i.test(fields[first] ?? "") && readName(fields[first]).name === "x";
    if (blank || repeatsHeader) return null;
    const surplus = fields.slice(most).find(Boolean);
    if (fields.length < fewest || (surplus && !COMMENT.test(surplus))) {
      const hint = delimiter === "," && surplus ? ", and write decimals with a point" : "";
      throw refuse(line, `the row has ${fields.length} fields but the header has ${most}. Give one per column${hint}.`);
    }
    visit(fields, line);
    return null;
  }
  try {
    parse(body.join("\n"), {
      delimiter,
      record_delimiter: "\n",
      ltrim: delimiter === "," || delimiter === ";",
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record: (record: string[], { lines }) => accept(record, lines),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw refuse(Number(error.lines), `${error.message.slice(0, 200)}. Check the quotes.`);
  }
}
