// The data files of LAMMPS and LIGGGHTS: a header with the count and the box, then sections such as Atoms.
import { perAxis } from "../../../grid/domain.js";
import { fileAxesOf, warnOfUnswappedAxes } from "../axes.js";
import { type NumberedPacking, readCells, readParticles } from "../cells.js";
import { chooseColumns, withoutUnwanted } from "../choose.js";
import { movingColumns, POSITION, SPIN, VELOCITY } from "../columns.js";
import { checkStatedCount } from "../count.js";
import { headerOf, padded, SEARCHED_LINES } from "../header.js";
import { NumberReader } from "../numbers.js";
import { fieldsOf, nextRow } from "../rows.js";
import type { Packing, Source } from "../source.js";
import { GENERAL_TRICLINIC, type LammpsBox, turnedBox } from "./lammps-box.js";

const SPHERE = ["id", "type", "diameter", "density", "x", "y", "z"];
const STYLES = new Map([
  ["sphere", SPHERE],
  ["granular", SPHERE],
  ["bpm/sphere", ["id", "molecule", ...SPHERE.slice(1)]],
]);
const IMAGE_FLAGS = ["ix", "iy", "iz"];

interface Section {
  /** The source, with its text ending where the section does. */
  source: Source;
  line: number;
  /** The comment on its heading. */
  style: string | undefined;
  /** In its first row. */
  fieldCount: number;
}

export function readLammpsData(source: Source): Packing | undefined {
  const preamble = source.text.slice(0, SEARCHED_LINES);
  const countIndex = preamble.findIndex((line) => /^\s*\d+\s+atoms\s*(#|$)/.test(line));
  const atoms = countIndex < 0 ? undefined : sectionOf(source, "Atoms");
  if (!atoms) return undefined;
  const header = headerOf(labelsOf(atoms, source), atoms.line);
  const packing = readParticles(atoms.source, header, { idField: 0 });
  checkStatedCount(Number.parseInt(preamble[countIndex], 10), packing, countIndex + 1, source);
  const repeat = packing.ids.findIndex((id, row) => id === packing.ids[row - 1]);
  if (repeat >= 0)
    throw source.refuse(packing.lines[repeat], `the id ${packing.ids[repeat]} appears twice. Renumber it.`);
  const velocities = sectionOf(source, "Velocities");
  if (velocities)
    addVelocities(packing, velocities, "diameter" in packing.columns || header.labels.includes("diameter"));
  const box = boxOf(preamble, source);
  const fileAxes = fileAxesOf(header, chooseColumns(header, source));
  if (velocities) warnOfUnswappedAxes(fileAxes, movingColumns(packing.columns), source);
  return { ...packing, box: box && turnedBox(box, fileAxes), isUnwrapped: true };
}

function sectionOf(source: Source, heading: string): Section | undefined {
  const { text } = source;
  const pattern = new RegExp(`^\\s*${heading}\\s*(#|$)`);
  const index = text.findIndex((line) => pattern.test(line));
  if (index < 0) return undefined;
  const end = text.findIndex((line, at) => at > index && /^\s*[A-Z]/.test(line));
  const own = end < 0 ? text : text.slice(0, end);
  const fieldCount = fieldsOf(own[nextRow(own, index + 1)] ?? "").length;
  return { source: { ...source, text: own }, line: index + 1, style: /#\s*(\S+)/.exec(text[index])?.[1], fieldCount };
}

function labelsOf({ line, style, fieldCount }: Section, source: Source): string[] {
  // Spheres carry their own masses. So a file that lists masses by type is of another style, even if it names none.
  const known = STYLES.get(style ?? (sectionOf(source, "Masses") ? "" : "sphere"));
  const labels = known && [known, [...known, ...IMAGE_FLAGS]].find(({ length }) => length === fieldCount);
  const key = source.columns;
  if (labels || Array.isArray(key) || key?.x) return labels ?? padded(["id"], fieldCount);
  if (fieldCount === 0) return SPHERE;
  const cause =
    style && !known ? `the atom style is ${style}` : `these rows of ${fieldCount} fields are not those of spheres`;
  const remedy = "Write the file with atom_style sphere, or list the fields, as in columns: [id, type, x, y, z]";
  throw source.refuse(line, `${cause}, and only sphere, granular and bpm/sphere are known. ${remedy}.`);
}

/** After the velocity, spheres have their spin. Other styles have other things there. */
function addVelocities(packing: NumberedPacking, section: Section, hasSpin: boolean): void {
  const { line, fieldCount } = section;
  const source = {
    ...section.source,
    columns: Array.isArray(section.source.columns) ? undefined : turnedOff(section.source),
  };
  const header = headerOf(padded(["id", ...VELOCITY, ...(hasSpin && fieldCount === 7 ? SPIN : [])], fieldCount), line);
  const choice = withoutUnwanted(chooseColumns(header, source), source);
  const { columns, ids, ignored } = readCells(source, header, { choice, idField: 0 });
  if (ids.length !== packing.ids.length || ids.some((id, row) => id !== packing.ids[row])) {
    const cause = `the ids of these ${ids.length} velocities are not those of the ${packing.ids.length} atoms`;
    throw source.refuse(line, `${cause}. Copy the whole file again, or remove the section.`);
  }
  packing.columns = { ...columns, ...packing.columns };
  packing.ignored.push(...ignored);
}

/** The part of a map of columns that holds for every section. */
function turnedOff({ columns = {} }: Source): Source["columns"] {
  return Object.fromEntries(Object.entries(columns).filter(([, field]) => field === false));
}

function boxOf(preamble: string[], { refuse }: Source): LammpsBox | undefined {
  const general = preamble.findIndex((line) => /\savec\s*(#|$)/.test(line));
  if (general >= 0) throw refuse(general + 1, GENERAL_TRICLINIC);
  const numbers = new NumberReader(refuse);
  const before = (...words: string[]): number[] | undefined => {
    const index = preamble.findIndex((line) => fieldsOf(line).slice(words.length).join() === words.join());
    if (index < 0) return undefined;
    return words.map((word, field) => numbers.read(fieldsOf(preamble[index])[field], word, index + 1));
  };
  const bounds = POSITION.map((axis) => before(`${axis}lo`, `${axis}hi`));
  const tilts = before("xy", "xz", "yz");
  if (!bounds[0] || !bounds[1]) return undefined;
  // LAMMPS's default is from -0.5 to 0.5.
  const size = perAxis((axis) => (bounds[axis]?.[1] ?? 0.5) - (bounds[axis]?.[0] ?? -0.5));
  return { size, tilts: perAxis((axis) => tilts?.[axis] ?? 0) };
}
