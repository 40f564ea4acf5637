import type { InputError } from "../../errors.js";
import type { Domain } from "../../grid/domain.js";
import { MAX_PARTICLES } from "../limits.js";
import type { KeyPath, Origin } from "../origin.js";
import type { ParticleTable } from "../table/read.js";
import type { Spheres } from "./pairs.js";
import type { RandomGroup } from "./random.js";

/** The particles of one entry. */
export interface Batch {
  /** The key that places them, such as particles[2].lattice. */
  path: KeyPath;
  diameters: number[];
  /** Three numbers a particle. */
  centres: Float64Array;
  /** Present when the centres are left to random packing. */
  random?: Pick<RandomGroup, "region" | "uniform">;
  table?: ParticleTable;
}

export interface BatchContext {
  domain: Domain;
  origin: Origin;
  /** The entry, such as particles[2]. */
  path: KeyPath;
  /** How many more particles the case may have. */
  room: number;
  /** The entry's place among those of its kind. */
  ordinal: number;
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
