import { posix } from "node:path";
import type { Particle } from "../bodies/particle.js";
import { type Domain, perAxis } from "../grid/domain.js";
import type { LoadedCase } from "./case.js";
import { type Cells, entryMotion, type MotionMaker } from "./entry-motion.js";
import { folderName } from "./name.js";
import type { Origin } from "./origin.js";
import type { Batch } from "./placement/batch.js";
import { placeEntries } from "./placement/place.js";
import type { ParticleEntry } from "./schema/particle-entry.js";

export interface ParticleContext {
  domain: Domain;
  origin: Origin;
  fluidDensity: number;
  /** The times at which prescribed motion is checked. */
  times: number[];
  directory: string;
}

export interface BuiltParticles {
  particles: Particle[];
  /** The entries with their defaults filled in, naming tables by their attachments. */
  entries: ParticleEntry[];
  attachments: LoadedCase["attachments"];
}

export function buildParticles(given: ParticleEntry[], context: ParticleContext): BuiltParticles {
  const { domain, origin } = context;
  const motions = given.map((entry, index) => entryMotion(entry, ["particles", index], context.times, origin));
  const entries = given.map(({ shape: _shape, diameter, density, ...rest }, index): ParticleEntry => {
    if (density === undefined && rest.motion === "free" && rest.file === undefined) {
      throw origin.refusal(["particles", index, "density"], "missing. Free motion needs the particle's density.");
    }
    const shape = domain.dimension === 2 ? "disc" : "sphere";
    return {
      shape,
      diameter,
      density: density ?? (rest.motion === "free" ? undefined : context.fluidDensity),
      ...rest,
    };
  });
  const batches = placeEntries(entries, domain, context.directory, origin);
  const particles = batches.flatMap((batch, index) => particlesOf(batch, entries[index], motions[index], origin));

  const attachments: LoadedCase["attachments"] = [];
  batches.forEach(({ table }, index) => {
    if (!table) return;
    // A table read from a run folder already has its number, which must not pile up.
    const name = posix.basename(table.file.replaceAll("\\", "/").replace(/(^|\/)inputs\/\d+-(?=[^/]+$)/, "$1"));
    entries[index].file = `inputs/${index}-${folderName(name)}`;
    attachments.push({ path: entries[index].file, bytes: table.bytes });
  });
  return { particles, entries, attachments };
}

function particlesOf(batch: Batch, entry: ParticleEntry, motionOf: MotionMaker, origin: Origin): Particle[] {
  const { table, centres } = batch;
  const { density: densities, vx, vy, vz, wx, wy, wz } = table?.columns ?? {};
  const refuseRow = (row: number, message: string): Error =>
    origin.refusal(batch.path, `${table?.file}, line ${table?.lineOf(row)}: ${message}`);

  const cellsOf = (columns: (Cells | undefined)[], isHeld: boolean, row: number): Cells | undefined => {
    if (!columns.some(Boolean)) return undefined;
    const cells = columns.map((column) => column?.[row]);
    if (!isHeld) return cells;
    // Holding the particles of a run freezes them, whatever motion they had left.
    if (table?.isFromRun || !cells.some(Boolean)) return undefined;
    throw refuseRow(row, `a ${entry.motion} particle takes no velocity. Remove the velocity columns.`);
  };

  return batch.diameters.map((diameter, row) => {
    const density = densities?.[row] ?? entry.density;
    if (density === undefined) throw refuseRow(row, "free motion needs a density. Give a density column, or the key.");
    const velocity = cellsOf([vx, vy, vz], entry.motion === "fixed" || entry.motion === "pinned", row);
    const spin = cellsOf([wx, wy, wz], entry.motion === "fixed", row);
    return { diameter, density, position: perAxis((axis) => centres[3 * row + axis]), ...motionOf(velocity, spin) };
  });
}
