// Rows of numbers with no header. The `columns` key says what they are, or else the name that a program gives the file.
import { parseDecimal } from "../../decode.js";
import { readParticles } from "../cells.js";
import { POSITION, VELOCITY } from "../columns.js";
import { checkStatedCount, keepStatedCount } from "../count.js";
import { headerOf, padded, SEARCHED_LINES } from "../header.js";
import { fieldsOf, nextRow } from "../rows.js";
import type { Packing, Source } from "../source.js";

const PARTIES_NAME = /p_(mobile|fixed)/i;
const MFIX_NAME = /particle_(in|out)put.*\.dat$/i;
/** What programs print in place of a number. Its row is to be refused, not skipped as a title. */
const FAILED_NUMBER = /^[+-]?(nan|inf(inity)?)$/i;

export interface FirstRow {
  /** Counted from 0, so it is also the number of the line above. */
  index: number;
  delimiter: string;
  fields: string[];
}

/** The first line, after any titles, that is at least half numbers. */
export function findFirstRow(text: string[]): FirstRow | undefined {
  const isNumber = (field: string): boolean =>
    FAILED_NUMBER.test(field) || parseDecimal(field.replace(/^"(.*)"$/, "$1").replace(/,(?=\d)/, ".")) !== undefined;
  for (let index = nextRow(text, 0), tries = 0; index < text.length && tries < SEARCHED_LINES; tries++) {
    // Spaces go before commas, which between spaces are decimal marks. Tabs may pad, so they count as spaces.
    const splits = [";", " ", ",", "\t"].map((delimiter) => {
      const fields = fieldsOf(
        text[index].replace(/"([^"]*)"/g, (_, quoted) => quoted.replace(",", ".")),
        delimiter,
      );
      return { index, delimiter, fields, numbers: fields.filter(isNumber).length };
    });
    const best = splits.reduce((most, split) => (split.numbers > most.numbers ? split : most));
    if (best.numbers >= Math.max(2, best.fields.length / 2)) return best;
    index = nextRow(text, index + 1);
  }
  return undefined;
}

export function readBare(source: Source): Packing {
  const { text, name, refuse } = source;
  const first = findFirstRow(text);
  const top = nextRow(text, 0);
  const stated = top !== first?.index ? /^\s*(\d+)[\s,;]*(#.*)?$/.exec(text[top] ?? "")?.[1] : undefined;
  if (!first)
    throw refuse(1, "no header names the columns, and no line is a row of numbers. Give a table of particles.");
  const isParties =
    stated !== undefined && first.fields.length === 4 && (PARTIES_NAME.test(name) || /\.inp$/i.test(name));
  const known = isParties ? [...POSITION, "radius"] : mfixLabels(source, first);
  const key = source.columns;
  if (!known && !(Array.isArray(key) || key?.x)) throw refuse(first.index + 1, adviceFor(source, first));
  if (known && !key && !PARTIES_NAME.test(name)) {
    const program = isParties ? "PARTIES" : "MFiX";
    source.warn(`by its name, this is read as a list of ${program}: ${known.join(", ")}. If it is not, give columns.`);
  }
  const header = headerOf(padded(known ?? [], first.fields.length), first.index, first.delimiter);
  const packing = readParticles(source, header);
  // What the list skips is no news to its author.
  if (Array.isArray(key))
    packing.ignored = packing.ignored.filter((label) => key[header.labels.indexOf(label)] !== "skip");
  if (stated !== undefined) (isParties ? keepStatedCount : checkStatedCount)(Number(stated), packing, top + 1, source);
  return packing;
}

/** MFiX's first format: position, radius, density and velocity. A parcel has its weight too. */
function mfixLabels({ name, dimension, columns, refuse }: Source, { index, fields }: FirstRow): string[] | undefined {
  if (!MFIX_NAME.test(name) || Array.isArray(columns)) return undefined;
  const labels = [...POSITION.slice(0, dimension), "radius", "density", ...VELOCITY.slice(0, dimension)];
  if ([labels.length, labels.length + 1].includes(fields.length)) return labels;
  if (columns?.x) return undefined;
  const cause = `in ${dimension}D, MFiX's rows are ${labels.join(" ")}, but this has ${fields.length} fields`;
  throw refuse(index + 1, `${cause}. Check the case's dimension, or list the fields in columns.`);
}

function adviceFor({ dimension }: Source, { fields }: FirstRow): string {
  const leading = fields.length > dimension + 1 && /^[01]$/.test(fields[0]) && /[.,]/.test(fields[1]) ? ["skip"] : [];
  const listed = (...size: string[]): string => {
    const names = [...leading, ...POSITION.slice(0, dimension), ...size];
    return `columns: [${[...names, ...fields.slice(names.length).map(() => "skip")].join(", ")}]`;
  };
  const lines = fields.length > dimension ? `"${listed("radius")}" or "${listed("diameter")}"` : `"${listed()}"`;
  return `no header names the columns. Say what the ${fields.length} fields are by adding a line to the entry, such as ${lines}.`;
}
