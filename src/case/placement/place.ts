import { isAbsolute, join } from "node:path";
import { InputError } from "../../errors.js";
import { type Domain, perAxis } from "../../grid/domain.js";
import { MAX_PARTICLES } from "../limits.js";
import { formatNumber, type Origin } from "../origin.js";
import type { ParticleEntry } from "../schema/particle-entry.js";
import { type ParticleTable, readTable } from "../table/read.js";
import { type Batch, type BatchContext, spheresOf, tooMany } from "./batch.js";
import { checkPositions, checkSizes, warnOfResolution } from "./checks.js";
import { latticeBatch, randomBatch } from "./generated.js";
import { packRandomly } from "./random.js";
import { unloadContacts } from "./unload.js";

/** The sizes and centres of every entry's particles, inside the box and free of overlap. */
export function placeEntries(entries: ParticleEntry[], domain: Domain, directory: string, origin: Origin): Batch[] {
  let room = MAX_PARTICLES;
  const seen = { random: 0, lattice: 0, other: 0 };
  const batches = entries.map((entry, index) => {
    const ordinal = seen[entry.random ? "random" : entry.lattice ? "lattice" : "other"]++;
    const batch = batchOf(entry, directory, { domain, origin, path: ["particles", index], room, ordinal });
    room -= batch.diameters.length;
    if (room < 0) throw tooMany(batch.path, origin);
    checkSizes(batch, domain, origin);
    return batch;
  });
  checkPositions(batches, domain, origin);
  const isFree = (batch: Batch): boolean => entries[batches.indexOf(batch)].motion === "free";
  unloadContacts(
    batches.filter(({ random }) => !random),
    isFree,
    domain,
    origin,
  );

  const groups = batches.flatMap((batch) => (batch.random ? [{ ...batch, ...batch.random }] : []));
  const jam = packRandomly(groups, spheresOf(batches.filter(({ random }) => !random)), domain);
  if (jam) {
    throw origin.refusal(
      groups[jam.group].path,
      `cannot pack the particles without overlap: the region needs a volume fraction of ${formatNumber(jam.asked, 3)}, ` +
        `and the packing reached ${formatNumber(jam.reached, 3)}. Use fewer particles, a larger region or a lattice.`,
    );
  }
  warnOfResolution(batches, domain, origin);
  return batches;
}

function batchOf(entry: ParticleEntry, directory: string, context: BatchContext): Batch {
  const { diameter, position, random, lattice, file } = entry;
  const { origin, path } = context;
  const refuseDiameter = (message: string): InputError => origin.refusal([...path, "diameter"], message);
  if (diameter !== undefined && random) return randomBatch(random, diameter, context);
  if (diameter !== undefined && lattice) return latticeBatch(lattice, diameter, context);
  if (typeof diameter === "object") throw refuseDiameter("a range of sizes needs random or lattice. Give one number.");
  if (file === undefined) {
    if (diameter === undefined) throw refuseDiameter("missing. Give a positive number.");
    const centres = Float64Array.from(perAxis((axis) => position?.[axis] ?? 0));
    return { path: [...path, "position"], diameters: [diameter], centres };
  }

  const table = tableOf(file, directory, context);
  const diameters = Array.from({ length: table.rowCount }, (_, row) => {
    const value = table.columns.diameter?.[row] ?? diameter;
    if (value !== undefined) return value;
    throw refuseDiameter(
      `${table.file}, line ${table.lineOf(row)} has no diameter. Give a diameter column, or this key.`,
    );
  });
  const coordinates = [table.columns.x, table.columns.y, table.columns.z];
  const centres = new Float64Array(3 * diameters.length).map((_, at) => coordinates[at % 3]?.[Math.floor(at / 3)] ?? 0);
  return { path: [...path, "file"], diameters, centres, table };
}

function tableOf(file: string, directory: string, { domain, origin, path }: BatchContext): ParticleTable {
  // Cases written on Windows separate folders with backslashes.
  const portable = file.replaceAll("\\", "/");
  try {
    const table = readTable(isAbsolute(portable) ? portable : join(directory, portable), domain.dimension);
    for (const warning of table.warnings) origin.warn([...path, "file"], warning);
    return table;
  } catch (error) {
    throw error instanceof InputError ? origin.refusal([...path, "file"], error.message) : error;
  }
}
