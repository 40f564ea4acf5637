import { formatVector } from "../../brief.js";
import type { InputError } from "../../errors.js";
import type { Spheres } from "../../geometry/neighbours/close-pairs.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { axesOf, type Domain } from "../../grid/domain.js";
import type { Particle } from "../../physics/bodies/particle.js";
import type { BoundaryType } from "../../physics/flow/settings.js";
import type { RandomGroup } from "../../physics/packing/random.js";
import { MAX_PARTICLES } from "../limits.js";
import type { KeyPath, Origin } from "../origin.js";
import type { ParticleEntry } from "../schema/particle-entry.js";
import type { ParticleTable } from "../table/read.js";

/** The particles of one entry. */
export interface Batch {
  entry: ParticleEntry;
  /** The key that places them, such as particles[2].lattice. */
  path: KeyPath;
  diameters: number[];
  /** Three numbers a particle. */
  centres: Float64Array;
  /** Present when the centres are left to random packing. */
  random?: Pick<RandomGroup, "region" | "uniform">;
  table?: ParticleTable;
  /** Whether the particles of its table were found to press into walls or other particles. */
  isPressed?: boolean;
  /** Whether they then had no room to move apart. */
  isJammed?: boolean;
  /** By row, with gaps where a particle has none. */
  shapes: Particle["shape"][];
  orientations: Particle["orientation"][];
  obstacles: Particle["obstacle"][];
  /** Whether a body's periodic images make it another solid than it would be if it were cut off at the faces. */
  usesImages?: boolean;
  /** Present when the density is a formula. */
  meanDensities?: (number | undefined)[];
  meshBytes?: Uint8Array;
}

/** What it takes to measure gaps. */
export type Arrangement = Pick<Batch, "diameters" | "centres" | "shapes" | "orientations" | "obstacles">;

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
export function isLoose({ entry, table, isPressed }: Batch): boolean {
  return entry.motion === "free" && Boolean(table?.isFromRun || isPressed);
}

export function hasShapes({ shapes }: Batch): boolean {
  return shapes.length > 0;
}

/** Half a particle's least width, which its overlaps are measured against. */
export function slimRadius({ shapes, diameters }: Arrangement, row: number): number {
  const shape = shapes[row];
  if (!shape) return diameters[row] / 2;
  const { low, high } = solidOf(shape);
  return Math.min(diameters[row], ...axesOf(shape).map((axis) => high[axis] - low[axis])) / 2;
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

export function spheresOf(batches: Batch[]): Spheres {
  const count = batches.reduce((sum, { diameters }) => sum + diameters.length, 0);
  const spheres = { centres: new Float64Array(3 * count), radii: new Float64Array(count) };
  let next = 0;
  for (const { centres, diameters } of batches) {
    spheres.centres.set(centres, 3 * next);
    for (const diameter of diameters) spheres.radii[next++] = diameter / 2;
  }
  return spheres;
}

export function largestOf(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}
