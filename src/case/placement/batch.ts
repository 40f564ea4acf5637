import { formatVector } from "../../brief.js";
import type { InputError } from "../../errors.js";
import type { Domain } from "../../grid/domain.js";
import type { Particle } from "../../physics/bodies/particle.js";
import type { BoundaryType } from "../../physics/flow/settings.js";
import type { ParticleGroup, PosedParticle } from "../../physics/packing/particle-group.js";
import type { RandomGroup } from "../../physics/packing/random-spheres.js";
import { MAX_PARTICLES } from "../limits.js";
import type { KeyPath, Origin } from "../origin.js";
import type { ParticleEntry } from "../schema/particle-entry.js";
import type { ParticleTable } from "../table/read.js";

/** The particles of one entry. */
export interface Batch extends ParticleGroup {
  entry: ParticleEntry;
  /** The key that places them, such as particles[2].lattice. */
  path: KeyPath;
  /** Present when the centres are left to random packing. */
  random?: Pick<RandomGroup, "region" | "uniform">;
  table?: ParticleTable;
  /** Whether the particles of its table were found to press into walls or other particles. */
  isPressed?: boolean;
  /** Whether they then had no room to move apart. */
  isJammed?: boolean;
  /** Whether a body's periodic images make it another solid than it would be if it were cut off at the faces. */
  usesImages?: boolean;
  /** Present when the density is a formula. */
  meanDensities?: (number | undefined)[];
  meshBytes?: Uint8Array;
}

export type BatchParticle = PosedParticle<Batch>;

export interface PlacementContext {
  domain: Domain;
  origin: Origin;
  /** By face. */
  boundaries: BoundaryType[];
  /** The folder that paths start from. */
  directory: string;
}

export interface BatchContext extends PlacementContext {
  entry: ParticleEntry;
  /** The entry's own shape, if its particles are not spheres. */
  shape?: Particle["shape"];
  /** The entry, such as particles[2]. */
  path: KeyPath;
  /** How many more particles the case may have. */
  room: number;
  /** The entry's place among those of its kind. */
  ordinal: number;
}

export function isHeld({ entry }: Pick<Batch, "entry">): boolean {
  return entry.motion === "fixed" || entry.motion === "prescribed";
}

/** Whether its particles are to be moved clear of what they press into. */
export function needsSeparating({ entry, table, isPressed }: Batch): boolean {
  return entry.motion === "free" && Boolean(table?.isFromRun || isPressed);
}

export function hasShapes({ shapes }: Batch): boolean {
  return shapes.length > 0;
}

export function describeRow(all: Batch[], batch: Batch, row: number, { dimension }: Domain): string {
  const id = all.slice(0, all.indexOf(batch)).reduce((sum, { diameters }) => sum + diameters.length, row);
  const centre = formatVector([...batch.centres.subarray(3 * row, 3 * row + 3)], dimension);
  const source = batch.table ? ` (${batch.table.placeOf(row)})` : "";
  return `particle ${id}${source} at ${centre}`;
}

export function tooMany(path: KeyPath, origin: Origin): InputError {
  return origin.refusal(path, `this takes the case over the limit of ${MAX_PARTICLES} particles. Use fewer.`);
}
