import { posix } from "node:path";
import { perAxis } from "../grid/domain.js";
import type { Particle } from "../physics/bodies/particle.js";
import type { LoadedCase } from "./case.js";
import { entryMotion, type MotionMaker, type TableValues } from "./entry-motion.js";
import { folderName } from "./name.js";
import type { Origin } from "./origin.js";
import type { Batch, PlacementContext } from "./placement/batch.js";
import { placeEntries } from "./placement/place.js";
import { isUnderOneCell } from "./placement/resolution.js";
import type { ParticleEntry } from "./schema/particle-entry.js";
import { checkShapeKeys, isPlain, isRound } from "./shapes/keys.js";

export interface ParticleContext extends PlacementContext {
  method: string;
  fluidDensity: number;
  /** The times at which prescribed motion is checked. */
  times: number[];
}

export interface BuiltParticles {
  particles: Particle[];
  /** The entries with their defaults filled in, naming files by their attachments. */
  entries: ParticleEntry[];
  attachments: LoadedCase["attachments"];
}

export function buildParticles(given: ParticleEntry[], context: ParticleContext): BuiltParticles {
  const { domain, origin } = context;
  const motions = given.map((entry, index) => entryMotion(entry, ["particles", index], context.times, origin));
  const entries = given.map((entry, index): ParticleEntry => {
    checkShapeKeys(entry, ["particles", index], { ...context, dimension: domain.dimension });
    const { shape, diameter, density, scale, orientation, inverted, growth, oldTable, allowUnresolved, ...rest } =
      entry;
    if (density === undefined && rest.motion === "free" && rest.file === undefined) {
      throw origin.refusal(["particles", index, "density"], "missing. Free motion needs the particle's density.");
    }
    return {
      shape: isRound(entry) ? (domain.dimension === 2 ? "disc" : "sphere") : shape,
      diameter,
      density: density ?? (rest.motion === "free" ? undefined : context.fluidDensity),
      ...rest,
      inverted: inverted || undefined,
      growth: growth || undefined,
      scale: scale ?? (shape === "mesh" || shape === "polygon" ? 1 : undefined),
      orientation: orientation ?? (rest.random && !isPlain(entry) ? "random" : undefined),
      oldTable,
      allowUnresolved,
    };
  });
  const batches = placeEntries(entries, context);
  const particles = batches.flatMap((batch, index) => particlesOf(batch, motions[index], origin));

  const attachments: LoadedCase["attachments"] = [];
  batches.forEach(({ entry, table, meshBytes, usesImages, obstacles, diameters, isJammed }, index) => {
    if (entry.cutOff && !obstacles.some((obstacle) => obstacle?.spans.includes(true)))
      origin.warn(
        ["particles", index, "cutOff"],
        "the body is shorter than every periodic axis, so this has no effect.",
      );
    entry.cutOff = entry.cutOff || (usesImages ? false : undefined);
    entry.oldTable = table?.hasOtherSpellings || isJammed ? (entry.oldTable ?? false) : undefined;
    if (!entry.allowUnresolved || !isUnderOneCell(diameters, domain)) entry.allowUnresolved = undefined;
    const attach = (file: string, bytes: Uint8Array): string => {
      // A file read from a run folder already has its number, which must not pile up.
      const name = posix.basename(file.replaceAll("\\", "/").replace(/(^|\/)inputs\/\d+-(?=[^/]+$)/, "$1"));
      // Entries with one mesh share one copy of it.
      const known = attachments.find((each) => each.bytes === bytes);
      const path = known?.path ?? `inputs/${index}-${folderName(shortened(name))}`;
      if (!known && attachments.some((each) => each.path === path)) return attach(`mesh-${name}`, bytes);
      if (!known) attachments.push({ path, bytes });
      return path;
    };
    // The copy of a table is not compressed.
    if (table) entry.file = attach(table.file.replace(/\.gz$/i, ""), table.bytes);
    if (meshBytes) entry.mesh = attach(String(entry.mesh), meshBytes);
  });
  return { particles, entries, attachments };
}

/** A long name loses its middle, since its start and its end may tell the format. */
function shortened(name: string): string {
  return name.replace(/^(.{30}).+(.{30})$/u, "$1$2");
}

function particlesOf(batch: Batch, motionOf: MotionMaker, origin: Origin): Particle[] {
  const { entry, table, centres } = batch;
  const { density: densities, vx, vy, vz, wx, wy, wz } = table?.columns ?? {};
  const refuseRow = (row: number, message: string): Error =>
    origin.refusal(batch.path, `${table?.placeOf(row)}: ${message}`);

  const cellsOf = (columns: (TableValues | undefined)[], isHeld: boolean, row: number): TableValues | undefined => {
    if (!columns.some(Boolean)) return undefined;
    const cells = columns.map((column) => column?.[row]);
    if (!isHeld) return cells;
    // Holding the particles of a run freezes them, whatever motion they had left.
    if (table?.isFromRun || !cells.some(Boolean)) return undefined;
    throw refuseRow(row, `a ${entry.motion} particle takes no velocity. Remove the velocity columns.`);
  };

  return batch.diameters.map((diameter, row) => {
    const density = densities?.[row] ?? batch.meanDensities?.[row] ?? entry.density;
    if (typeof density !== "number")
      throw refuseRow(row, "free motion needs a density. Give a density column, or the key.");
    const velocity = cellsOf([vx, vy, vz], entry.motion === "fixed" || entry.motion === "pinned", row);
    const spin = cellsOf([wx, wy, wz], entry.motion === "fixed", row);
    const position = perAxis((axis) => centres[3 * row + axis]);
    const particle: Particle = { diameter, density, position, ...motionOf(velocity, spin) };
    if (batch.shapes[row]) particle.shape = batch.shapes[row];
    if (batch.orientations[row]) particle.orientation = batch.orientations[row];
    if (batch.obstacles[row]) particle.obstacle = batch.obstacles[row];
    return particle;
  });
}
