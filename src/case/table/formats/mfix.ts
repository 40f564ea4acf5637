// MFiX's particle_input.dat from version 2.0 on. Its preamble says which variables have columns, and gives the others.
import { faultOf, NO_ROWS, readParticles } from "../cells.js";
import { type Column, isColumn, POSITION, VELOCITY } from "../columns.js";
import { keepStatedCount } from "../count.js";
import { headerOf, padded, SEARCHED_LINES } from "../header.js";
import { NumberReader } from "../numbers.js";
import { fieldsOf } from "../rows.js";
import type { Packing, Source } from "../source.js";

export function readMfix(source: Source): Packing | undefined {
  const { text, dimension, refuse } = source;
  const preamble = text.slice(0, SEARCHED_LINES);
  // The instructions above have lines that start with the same words.
  const find = (label: string, value: string): { line: number; words: string[] } | undefined => {
    const index = preamble.findIndex((line) => new RegExp(`^\\s*${label}:\\s+${value}(\\s|$)`, "i").test(line));
    return index < 0 ? undefined : { line: index + 1, words: fieldsOf(preamble[index]).slice(1) };
  };
  const coordinates = find("Coordinates", "T");
  if (!coordinates || !preamble.some((line) => /^\s*Version \d/i.test(line))) return undefined;
  const need = (label: string, value: string): { line: number; words: string[] } => {
    const found = find(label, value);
    if (found) return found;
    throw refuse(coordinates.line, `this MFiX file has no legible line "${label}:". Restore it.`);
  };
  const stated = need("Dimension", "[23]");
  if (Number(stated.words[0]) !== dimension) {
    throw refuse(stated.line, `the file is ${stated.words[0]}D, but the case is ${dimension}D. Make them agree.`);
  }

  const labels: string[] = POSITION.slice(0, dimension);
  const constants: { column: Column; text: string; line: number }[] = [];
  const variables = {
    Phase_ID: ["Phase_ID"],
    Diameter: ["diameter"],
    Density: ["density"],
    Velocity: VELOCITY.slice(0, dimension),
  };
  for (const [variable, names] of Object.entries(variables)) {
    const { line, words } = need(variable, "[TF]");
    if (/t/i.test(words[0])) labels.push(...names);
    else
      for (const [at, column] of names.entries())
        if (isColumn(column)) constants.push({ column, text: words[at + 1] ?? "", line });
  }
  const start = preamble.findIndex((line, index) => index >= coordinates.line && /^\s*[+-]?\.?\d/.test(line));
  if (start < 0) throw refuse(coordinates.line, NO_ROWS);
  const packing = readParticles(source, headerOf(padded(labels, fieldsOf(text[start]).length), start));
  const count = need("Particles", "\\d+");
  keepStatedCount(Number(count.words[0]), packing, count.line, source);

  const numbers = new NumberReader(refuse);
  const key = source.columns ?? {};
  for (const { column, text: word, line } of constants) {
    const isOff = !Array.isArray(key) && key[column] === false;
    if (packing.columns[column] || isOff || source.unwanted?.includes(column)) continue;
    const value = numbers.read(word, column, line);
    const fault = faultOf(value, column, dimension);
    if (fault) throw refuse(line, `${column} is ${fault}.`);
    packing.columns[column] = packing.lines.map(() => value);
  }
  numbers.finish();
  return packing;
}
