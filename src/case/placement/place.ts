import type { InputError } from "../../errors.js";
import { equivalentDiameter } from "../../geometry/shapes/resize.js";
import { perAxis } from "../../grid/domain.js";
import type { Sizes } from "../../physics/packing/random-numbers.js";
import { MAX_PARTICLES } from "../limits.js";
import type { ParticleEntry } from "../schema/particle-entry.js";
import { createBatch } from "../shapes/create-batch.js";
import { type EntryShape, entryShape, type KnownMeshes } from "../shapes/entry-shape.js";
import { type Batch, type BatchContext, type PlacementContext, tooMany } from "./batch.js";
import { checkFluidLeft } from "./fluid-left.js";
import { tableBatch } from "./from-table.js";
import { latticeBatch, randomBatch } from "./generated.js";
import { markObstacles } from "./obstacles.js";
import { checkOverlaps } from "./overlaps.js";
import { checkSizes } from "./periodic-fit.js";
import { separatePressed, watchMoves } from "./pressed-tables.js";
import { packRandomEntries } from "./random-packing.js";
import { refuseUnresolved, warnOfResolution } from "./resolution.js";
import { checkWalls } from "./walls.js";

/** The shapes, sizes and centres of every entry's particles, inside the box and free of overlap. */
export function placeEntries(entries: ParticleEntry[], context: PlacementContext): Batch[] {
  const { domain, origin } = context;
  let room = MAX_PARTICLES;
  const meshes: KnownMeshes = new Map();
  const seen = { random: 0, lattice: 0, other: 0 };
  const contexts = entries.map((entry, index): BatchContext => {
    const ordinal = seen[entry.random ? "random" : entry.lattice ? "lattice" : "other"]++;
    return { ...context, entry, path: ["particles", index], room, ordinal };
  });
  const batches: Batch[] = [];
  // A run's table also lists the bodies that the other entries give, so those are made first.
  const isTable = ({ entry }: BatchContext): number => Number(entry.file !== undefined);
  for (const own of contexts.toSorted((first, second) => isTable(first) - isTable(second))) {
    const given = entryShape(own, meshes);
    const batch = batchOf(given, batches, { ...own, room, shape: given?.shape });
    room -= batch.diameters.length;
    if (room < 0) throw tooMany(batch.path, origin);
    batches[Number(own.path[1])] = { ...batch, meshBytes: given?.meshBytes };
  }
  const placed = batches.filter(({ random }) => !random);
  markObstacles(placed, batches, context);
  checkFluidLeft(batches, context);
  for (const batch of batches) checkSizes(batch, domain, origin);
  checkWalls(batches, domain, origin);
  checkOverlaps(batches, domain, origin);
  const warnOfMoves = watchMoves(batches, context);
  separatePressed(batches, context);
  packRandomEntries(batches, context);
  const packed = batches.filter(({ random }) => random);
  markObstacles(packed, batches, context);
  warnOfMoves();
  warnOfResolution(batches, domain, origin);
  return batches;
}

function batchOf(given: EntryShape | undefined, others: Batch[], context: BatchContext): Batch {
  const { position, random, lattice, file } = context.entry;
  const diameter = given ? equivalentDiameter(given.shape) : context.entry.diameter;
  const { origin, path } = context;
  const refuseDiameter = (message: string): InputError => origin.refusal([...path, "diameter"], message);
  // Before any sizes are drawn: a volume fraction of such particles would be millions of them.
  if (diameter !== undefined && file === undefined && random?.count !== 0)
    refuseUnresolved({ diameters: [typicalOf(diameter)] }, context);
  if (diameter !== undefined && random) return randomBatch(random, diameter, context);
  if (diameter !== undefined && lattice) return latticeBatch(lattice, diameter, context);
  if (typeof diameter === "object") throw refuseDiameter("a range of sizes needs random or lattice. Give one number.");
  if (file === undefined) {
    if (diameter === undefined) throw refuseDiameter("missing. Give a positive number.");
    const batch = createBatch({ path: [...path, position ? "position" : "shape"], diameters: [diameter] }, context);
    const home = perAxis((axis) => (given?.givenCentroid?.[axis] ?? 0) - (batch.shapes[0]?.centroid[axis] ?? 0));
    batch.centres.set(position ?? home);
    return batch;
  }

  return tableBatch(file, diameter, others, context);
}

/** A diameter that at least half of a range's are no larger than. */
function typicalOf(sizes: Sizes): number {
  if (typeof sizes === "number") return sizes;
  // A lower bound raises the median by an amount that is left to the draws.
  return "median" in sizes && sizes.min === undefined ? sizes.median : (sizes.max ?? Infinity);
}
