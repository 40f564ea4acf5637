import { distance } from "fastest-levenshtein";
import type { Refuse } from "../document.js";
import { checkUnits, UNIT_SUFFIX } from "./units.js";

export const COLUMNS = [
  "x",
  "y",
  "z",
  "diameter",
  "radius",
  "density",
  "vx",
  "vy",
  "vz",
  "wx",
  "wy",
  "wz",
  "qw",
  "qx",
  "qy",
  "qz",
] as const;
export type Column = (typeof COLUMNS)[number];

export interface Header {
  line: number;
  /** A space stands for any run of spaces and tabs. */
  delimiter: string;
  /** In lower case, without units. */
  names: string[];
  units: (string | undefined)[];
}

const DELIMITERS = ["\t", ";", ",", " "];
/** Names that other programs use for these columns. They could mean something else, so they only draw a warning. */
const LOOKALIKES = ["d", "r", "dia", "diam", "size", "rho", "u", "v", "w", "ux", "uy", "uz", "v_x", "v_y", "v_z"];
const SEARCHED_LINES = 200;
const MAX_HEADER_LENGTH = 10_000;
const UNIT = /[([]([^()[\]]*)[)\]]$/;

export const COMMENT = /^\s*(#(?!N\/A|[A-Z]+(\/0)?[!?])|%|\/\/)/;

export function isColumn(name: string): name is Column {
  return (COLUMNS as readonly string[]).includes(name);
}

export function readName(field: string): { name: string; unit: string | undefined } {
  const text = field.trim().replace(/^(["'])(.*)\1$/, "$2");
  const suffixed = UNIT_SUFFIX.exec(text);
  if (suffixed) return { name: suffixed[1].toLowerCase(), unit: suffixed[2] };
  return { name: text.replace(UNIT, "").trim().toLowerCase(), unit: UNIT.exec(text)?.[1].trim() };
}

/** The line and delimiter that name the most columns, x and y among them. A header may be commented, as NumPy's is. */
export function findHeader(lines: string[]): Header | undefined {
  let best: Header | undefined;
  let bestScore = 0;
  for (const [index, line] of lines.slice(0, SEARCHED_LINES).entries()) {
    if (line.length > MAX_HEADER_LENGTH) continue;
    const text = line.replace(/^ *(#+|%+|\/\/)/, "");
    for (const delimiter of DELIMITERS) {
      // Tabs that pad columns into line do not mark empty fields.
      if (delimiter === "\t" && /\S\t{2,}\S/.test(text)) continue;
      const split =
        delimiter === " "
          ? (text.replace(/\s+(?=[([])/g, "").match(/"[^"]*"|\S+/g) ?? [])
          : text.split(new RegExp(`${delimiter}(?=(?:[^"]*"[^"]*")*[^"]*$)`));
      const fields = split.map(readName);
      const names = fields.map(({ name }) => name);
      if (!names.includes("x") || !names.includes("y")) continue;
      // Among equals, a plain line beats a comment, and a line without other words beats a title.
      const others = names.filter((name) => name !== "" && !isColumn(name)).length;
      const score = new Set(names.filter(isColumn)).size - (text === line ? 0 : 0.5) - others / MAX_HEADER_LENGTH;
      if (score <= bestScore) continue;
      best = { line: index + 1, delimiter, names, units: fields.map(({ unit }) => unit) };
      bestScore = score;
    }
  }
  return best;
}

export function checkHeader({ line, names, units }: Header, dimension: number, refuse: Refuse): void {
  const repeated = names.find((name, index) => isColumn(name) && names.indexOf(name) < index);
  if (repeated) throw refuse(line, `the column ${repeated} appears twice. Keep one.`);
  if (names.includes("diameter") && names.includes("radius")) {
    throw refuse(line, "both diameter and radius are given. Keep one of the two columns.");
  }
  if (dimension === 3 && !names.includes("z")) throw refuse(line, "a 3D case needs a z column. Add one.");
  checkUnits(names, [units], line, refuse);
}

/** Ignored columns that may have been meant as one of the known ones. */
export function suspectNames({ names }: Header): string[] {
  const nearAbsent = (name: string): boolean =>
    ["diameter", "radius", "density"].some(
      (column) => !names.includes(column) && (name.includes(column) || distance(name, column) <= 2),
    );
  return names.filter((name) => !isColumn(name) && (LOOKALIKES.includes(name) || nearAbsent(name)));
}
