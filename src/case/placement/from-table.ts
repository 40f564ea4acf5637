// The particles of an entry with a file, in the case's units and box.

import { formatNumber } from "../../brief.js";
import { InputError } from "../../errors.js";
import { axesOf, type Domain } from "../../grid/domain.js";
import { sphereVolume } from "../../physics/packing/region.js";
import { resolveInput } from "../decode.js";
import { roundOff } from "../domain.js";
import { createBatch } from "../shapes/create-batch.js";
import { fileScaleOf, isPlain, isRound } from "../shapes/keys.js";
import { type Column, POSITION, QUATERNION, SPIN, VELOCITY } from "../table/columns.js";
import { fitTable } from "../table/fit.js";
import { type ParticleTable, readTable } from "../table/read.js";
import { type Batch, type BatchContext, isHeld } from "./batch.js";
import { withoutRepeatedBodies } from "./repeated-bodies.js";

/** A table's diameter within this share of a shape's own is that diameter, rounded. */
const SAME_SIZE = 1e-5;

/** `diameter` is the entry's own, or that of its shape. */
export function tableBatch(file: string, diameter: number | undefined, others: Batch[], context: BatchContext): Batch {
  const { entry, origin, path } = context;
  const table = withoutRepeatedBodies(tableOf(file, diameter !== undefined, context), others, context.domain);
  if (entry.shape === "cylinder" && table.columns.diameter && !table.isFromRun) {
    const meaning = "that of the sphere with the same volume, to which the whole cylinder is scaled";
    origin.warn([...path, "file"], `${table.file}: the diameter column is ${meaning}.`);
  }
  const diameters = Array.from({ length: table.rowCount }, (_, row) => {
    const value = table.columns.diameter?.[row] ?? diameter;
    if (!isRound(entry) && diameter && value && Math.abs(value / diameter - 1) < SAME_SIZE) return diameter;
    if (value !== undefined) return value;
    const remedy = "Give a diameter or radius column, name it in columns, or give this key";
    throw origin.refusal([...path, "diameter"], `${table.placeOf(row)} has no diameter. ${remedy}.`);
  });
  const coordinates = POSITION.map((name) => table.columns[name]);
  const centres = new Float64Array(3 * diameters.length).map((_, at) => coordinates[at % 3]?.[Math.floor(at / 3)] ?? 0);
  if (!isHeld(context) && !table.box) wrapStrays(centres, diameters, context.domain);
  const batch = createBatch({ path: [...path, "file"], diameters, table }, context);
  weigh(table, diameters, context);
  return { ...batch, centres };
}

/** DEM programs wrap their particles only now and then, so a centre may lie a little beyond a periodic face. */
function wrapStrays(centres: Float64Array, diameters: number[], domain: Domain): void {
  for (const axis of axesOf(domain).filter((each) => domain.periodic[each])) {
    const [start, period] = [domain.origin[axis], domain.size[axis]];
    for (const [row, diameter] of diameters.entries()) {
      const offset = centres[3 * row + axis] - start;
      const beyond = Math.max(-offset, offset - period);
      if (beyond > roundOff(domain, axis) && beyond < diameter / 2)
        centres[3 * row + axis] -= Math.sign(offset) * period;
    }
  }
}

function tableOf(
  file: string,
  hasDiameter: boolean,
  { entry, domain, origin, path, directory }: BatchContext,
): ParticleTable {
  const { columns, oldTable, motion, density } = entry;
  const scale = fileScaleOf(entry);
  const supplied: Column[] = [
    ...(hasDiameter ? (["diameter"] as const) : []),
    ...(density ? (["density"] as const) : []),
  ];
  const unwanted = [
    ...(motion === "fixed" || motion === "pinned" ? VELOCITY : []),
    ...(motion === "fixed" ? SPIN : []),
    ...(isPlain(entry) ? QUATERNION : []),
  ];
  try {
    const options = { columns, oldTable, isScaled: scale !== 1, supplied, unwanted };
    const table = readTable(resolveInput(file, directory), domain.dimension, options);
    fitTable(table, scale, domain);
    for (const warning of table.warnings) origin.warn([...path, "file"], warning);
    return table;
  } catch (error) {
    throw error instanceof InputError ? origin.refusal([...path, "file"], error.message) : error;
  }
}

/** Turns masses into densities, and shows the result wherever it hangs on a convention. */
function weigh(
  { columns, file }: ParticleTable,
  diameters: number[],
  { entry, domain, origin, path }: BatchContext,
): void {
  const isByMass = columns.mass !== undefined && columns.density === undefined;
  // A shape's diameter is that of the sphere or disc with its volume.
  columns.density ??= columns.mass?.map((mass, row) => mass && mass / sphereVolume(diameters[row], domain.dimension));
  const first = columns.density?.find(Boolean);
  const rules = [
    ...(fileScaleOf(entry) !== 1 ? [`${isByMass ? "masses" : "densities"} are not scaled`] : []),
    ...(isByMass && domain.dimension === 2 ? ["a mass in 2D is per unit of depth"] : []),
  ];
  if (first === undefined || rules.length === 0) return;
  const remedy = "If that is wrong, give the entry a density and columns: { density: false }";
  origin.warn(
    [...path, "file"],
    `${file}: ${rules.join(", and ")}, so the first density is ${formatNumber(first, 4)}. ${remedy}.`,
  );
}
