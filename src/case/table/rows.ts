import { CsvError, parse } from "csv-parse/sync";
import type { Refuse } from "../document.js";
import { MAX_PARTICLES } from "../limits.js";
import { COMMENT, type Header, isColumn, readName } from "./header.js";
import { checkUnits, unitsInRow } from "./units.js";

type Visit = (fields: string[], line: number) => void;

/** Refuses too many rows before any is parsed. */
export function checkRowCount(text: string[], header: Header, refuse: Refuse): void {
  if (text.length <= MAX_PARTICLES) return;
  let rows = 0;
  for (let index = header.line; index < text.length; index++) {
    if (/\d/.test(text[index]) && !COMMENT.test(text[index]) && ++rows > MAX_PARTICLES) {
      throw refuse(index + 1, `over the limit of ${MAX_PARTICLES} particles. Use fewer.`);
    }
  }
}

/** Visits the data rows, each of which has a field for every column that is read. */
export function forEachRow(text: string[], header: Header, refuse: Refuse, visit: Visit): void {
  const { delimiter, names } = header;
  // Between spaces a missing field leaves no trace, so no field may be missing.
  const fewest = delimiter === " " ? names.length : names.findLastIndex(isColumn) + 1;
  const most = names.findLastIndex(Boolean) + 1;
  const first = names.indexOf("x");
  let underHeader = true;

  forEachRecord(text, header, refuse, (record, line) => {
    const fields = record.map((field) => field.trim());
    if (fields.every((field) => field === "")) return;
    if (/^x/i.test(fields[first] ?? "") && readName(fields[first]).name === "x") {
      // Joined tables repeat their header, and would be misread if its order or units changed.
      const again = fields.map(readName);
      if (again.length >= fewest && names.some((name, field) => isColumn(name) && again[field].name !== name)) {
        throw refuse(line, `this header differs from that on line ${header.line}. Use one order of columns.`);
      }
      checkUnits(names, [header.units, again.map(({ unit }) => unit)], line, refuse);
      underHeader = true;
      return;
    }
    const units = underHeader ? unitsInRow(fields, names) : undefined;
    underHeader = false;
    if (units) return checkUnits(names, [header.units, units], line, refuse);
    const surplus = fields.length > most && fields.slice(most).find(Boolean);
    if (fields.length < fewest || (surplus && !COMMENT.test(surplus))) {
      const hint = delimiter === "," && surplus ? ", and write decimals with a point" : "";
      throw refuse(line, `the row has ${fields.length} fields but the header has ${most}. Give one per column${hint}.`);
    }
    visit(fields, line);
  });
}

function forEachRecord(text: string[], { line: headerLine, delimiter }: Header, refuse: Refuse, visit: Visit): void {
  // Skipped lines are left in as blanks, so that the parser counts lines as the file does.
  const body = text.map((line, index) => {
    if (index < headerLine || COMMENT.test(line)) return "";
    return delimiter === " " ? line.trim().replace(/\s+/g, " ") : line;
  });
  // Large tables are written by programs, without quotes, and splitting is several times faster than parsing.
  if (!body.some((line) => line.includes('"'))) {
    for (let index = headerLine; index < body.length; index++) visit(body[index].split(delimiter), index + 1);
    return;
  }
  try {
    parse(body.join("\n"), {
      delimiter,
      record_delimiter: "\n",
      ltrim: delimiter === "," || delimiter === ";",
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record: (record: string[], { lines }) => void visit(record, lines),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw refuse(Number(error.lines), `${error.message.slice(0, 200)}. Check the quotes.`);
  }
}
