// One frame of a text dump of LAMMPS or LIGGGHTS.
import { perAxis } from "../../../grid/domain.js";
import { fileAxesOf } from "../axes.js";
import { readParticles } from "../cells.js";
import { chooseColumns, isByKey, withoutUnwanted } from "../choose.js";
import { POSITION } from "../columns.js";
import { checkStatedCount } from "../count.js";
import { headerOf, padded } from "../header.js";
import { fieldsOf } from "../rows.js";
import type { Packing, Source } from "../source.js";
import { layoutOf } from "./frames.js";
import { placeInBox, readDumpBox, turnedBox } from "./lammps-box.js";

/** Plain, unwrapped, scaled, and both, in the order of preference. */
const COORDINATE_ENDINGS = ["", "u", "s", "su"];

export function readDump(whole: Source): Packing {
  const { dimension, refuse } = whole;
  const { count, countIndex, boxIndex, atomsIndex, end } = layoutOf(whole.text);
  if (atomsIndex < 0 || boxIndex < 0 || count === undefined) {
    const remedy = "Give a whole dump of style atom or custom";
    throw refuse(1, `this frame lacks one of ITEM: NUMBER OF ATOMS, BOX BOUNDS and ATOMS. ${remedy}.`);
  }
  const source = { ...whole, text: whole.text.slice(0, end) };
  const box = readDumpBox(source, boxIndex);
  const named = fieldsOf(source.text[atomsIndex]).slice(2);
  const labels = named.length > 0 ? named : padded([], fieldsOf(source.text[atomsIndex + 1] ?? "").length);
  const header = headerOf(labels, atomsIndex + 1);
  for (const axis of POSITION) {
    const best = COORDINATE_ENDINGS.map((ending) => header.names.indexOf(axis + ending)).find((field) => field >= 0);
    if (best !== undefined) header.names[best] = axis;
  }
  // In 2D, LAMMPS weighs a particle as a sphere or as a disc, and the dump does not say which.
  const isLeft = (column: string, field: number): boolean =>
    dimension === 2 && (column === "mass" ? !isByKey(column, source) : column === "z" && /^zs/.test(labels[field]));
  const choice = withoutUnwanted(chooseColumns(header, source), source).map((column, field) =>
    column && isLeft(column, field) ? undefined : column,
  );
  const packing = readParticles(source, header, { choice, idField: header.names.indexOf("id") });
  checkStatedCount(count, packing, countIndex + 2, source);
  const fileAxes = fileAxesOf(header, choice);
  const names = perAxis((axis) => POSITION[fileAxes.indexOf(axis)]);
  placeInBox(
    perAxis((axis) => packing.columns[names[axis]]),
    perAxis((axis) => /^[xyz]su?$/.test(labels[choice.indexOf(names[axis])] ?? "")),
    { ...box, periodic: perAxis((axis) => fileAxes.indexOf(axis) < dimension && box.periodic[axis]) },
  );
  return { ...packing, box: turnedBox(box, fileAxes), isUnwrapped: true };
}
