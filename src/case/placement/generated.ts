import { AXIS_NAMES, axesOf } from "../../grid/domain.js";
import { formatNumber } from "../origin.js";
import type { ParticleEntry, Sizes } from "../schema/particle-entry.js";
import { type Batch, type BatchContext, largestOf, tooMany } from "./batch.js";
import { TOUCH_TOLERANCE } from "./checks.js";
import { drawDiameter, seededUniform, type Uniform, volumeOf } from "./draws.js";
import { latticeCentres, latticePitches } from "./lattice.js";
import { buildRegion, regionVolume } from "./region.js";

function diameterSource(sizes: Sizes, uniform: Uniform, { origin, path }: BatchContext): () => number {
  return () => {
    const diameter = drawDiameter(sizes, uniform);
    if (diameter !== undefined) return diameter;
    throw origin.refusal([...path, "diameter"], "min and max cut off nearly all of the distribution. Widen them.");
  };
}

export function latticeBatch(
  lattice: NonNullable<ParticleEntry["lattice"]>,
  sizes: Sizes,
  context: BatchContext,
): Batch {
  const { domain, origin } = context;
  const path = [...context.path, "lattice"];
  const count = lattice.counts.reduce((total, along) => total * along);
  if (count > context.room) throw tooMany([...path, "counts"], origin);
  const region = buildRegion(lattice.region, domain, [...path, "region"], origin);
  const uniform = seededUniform(lattice.seed, -1 - context.ordinal);
  const diameters = Array.from({ length: count }, diameterSource(sizes, uniform, context));

  const largest = largestOf(diameters);
  const pitches = latticePitches(lattice.counts, region);
  const pitch = Math.min(...pitches);
  const spacing = `the spacing along ${AXIS_NAMES[pitches.indexOf(pitch)]} is ${formatNumber(pitch)}`;
  if (largest > pitch * (1 + TOUCH_TOLERANCE)) {
    const cause = `${spacing}, so particles of diameter ${formatNumber(largest)} would overlap or leave the region`;
    throw origin.refusal(path, `${cause}. Lower the counts, or widen the region.`);
  }
  if (largest * (1 + 2 * lattice.jitter) > pitch * (1 + TOUCH_TOLERANCE)) {
    origin.warn([...path, "jitter"], `${spacing}, so the jitter is reduced to keep the particles apart.`);
  }
  return { path, diameters, centres: latticeCentres(lattice, region, diameters, uniform) };
}

export function randomBatch(random: NonNullable<ParticleEntry["random"]>, sizes: Sizes, context: BatchContext): Batch {
  const { domain, origin, room } = context;
  const path = [...context.path, "random"];
  const { count = 0, volumeFraction } = random;
  if (count > room) throw tooMany([...path, "count"], origin);
  const region = buildRegion(random.region, domain, [...path, "region"], origin);
  const uniform = seededUniform(random.seed, context.ordinal);
  const nextDiameter = diameterSource(sizes, uniform, context);
  const diameters = Array.from({ length: count }, nextDiameter);

  if (volumeFraction !== undefined) {
    // Stop at the count whose volume is nearest the target. The tolerance settles a tie alike in all units.
    let missing = volumeFraction * regionVolume(region, domain.dimension) * (1 + TOUCH_TOLERANCE);
    for (let next = nextDiameter(); volumeOf(next, domain.dimension) < 2 * missing; next = nextDiameter()) {
      if (diameters.push(next) > room) throw tooMany([...path, "volumeFraction"], origin);
      missing -= volumeOf(next, domain.dimension);
    }
    if (diameters.length === 0) {
      throw origin.refusal([...path, "volumeFraction"], "this is less than one particle. Raise it, or give a count.");
    }
  }

  const largest = largestOf(diameters);
  for (const axis of axesOf(domain)) {
    const width = region.max[axis] - region.min[axis];
    if (region.wraps[axis] || largest <= width * (1 + TOUCH_TOLERANCE)) continue;
    const cause = `the region is ${formatNumber(width)} wide along ${AXIS_NAMES[axis]}`;
    throw origin.refusal(
      path,
      `${cause}, less than the diameter ${formatNumber(largest)}. Widen it, or lower the size.`,
    );
  }
  return { path, diameters, centres: new Float64Array(3 * diameters.length), random: { region, uniform } };
}
