import { formatNumber } from "../../brief.js";
import { AXIS_NAMES, axesOf, perAxis } from "../../grid/domain.js";
import { largest } from "../../math/statistics.js";
import { latticeCentres, latticePitches } from "../../physics/packing/lattice.js";
import { posedParticlesOf } from "../../physics/packing/particle-group.js";
import { drawDiameter, type Sizes, seededUniform, type Uniform } from "../../physics/packing/random-numbers.js";
import { isTooNarrow, type Region, regionVolume, sphereVolume, TOUCH_TOLERANCE } from "../../physics/packing/region.js";
import { containsPoint, describeBox, roundOff } from "../domain.js";
import type { KeyPath } from "../origin.js";
import type { ParticleEntry } from "../schema/particle-entry.js";
import { createBatch } from "../shapes/create-batch.js";
import { type Batch, type BatchContext, hasShapes, tooMany } from "./batch.js";

function buildRegion(
  given: { min?: number[]; max?: number[] } | undefined,
  path: KeyPath,
  context: BatchContext,
): Region {
  const { domain, origin } = context;
  const min = perAxis((axis) => given?.min?.[axis] ?? domain.origin[axis]);
  const max = perAxis((axis) => given?.max?.[axis] ?? domain.origin[axis] + domain.size[axis]);
  if (!containsPoint(domain, min) || !containsPoint(domain, max)) {
    throw origin.refusal(path, `the region reaches outside ${describeBox(domain)}. Keep it inside.`);
  }
  const empty = axesOf(domain).find((axis) => max[axis] <= min[axis]);
  if (empty !== undefined) {
    throw origin.refusal(path, `the region is empty along ${AXIS_NAMES[empty]}. Make max larger than min.`);
  }
  const spans = (axis: number): boolean => max[axis] - min[axis] >= domain.size[axis] - 2 * roundOff(domain, axis);
  return { min, max, wraps: perAxis((axis) => domain.periodic[axis] && spans(axis)) };
}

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
  const region = buildRegion(lattice.region, [...path, "region"], context);
  const uniform = seededUniform(lattice.seed, -1 - context.ordinal);
  const diameters = Array.from({ length: count }, diameterSource(sizes, uniform, context));

  const batch = createBatch({ path, diameters }, context);
  const bodies = hasShapes(batch) ? posedParticlesOf([batch], domain.dimension) : undefined;
  // Twice the longer of a particle's two extents, so that a cell of this width holds it.
  const widthOf = (row: number, axis: number): number =>
    bodies
      ? 2 * Math.max(bodies[row].extentTowards(2 * axis), bodies[row].extentTowards(2 * axis + 1))
      : diameters[row];

  const pitches = latticePitches(lattice.counts, region);
  const widest = largest(diameters);
  const spares = pitches.map((pitch, axis) => pitch - largest(diameters.map((_, row) => widthOf(row, axis))));
  const spare = Math.min(...spares);
  const pitch = pitches[spares.indexOf(spare)];
  const spacing = `the spacing along ${AXIS_NAMES[spares.indexOf(spare)]} is ${formatNumber(pitch)}`;
  // Shapes may reach into each other's cells and fixed bodies may overlap, so their true surfaces are checked later.
  if (!bodies && context.entry.motion !== "fixed" && spare < -pitch * TOUCH_TOLERANCE) {
    const cause = `${spacing}, so particles of diameter ${formatNumber(widest)} would overlap or leave the region`;
    throw origin.refusal(path, `${cause}. Lower the counts, or widen the region.`);
  }
  if (lattice.jitter > 0 && 2 * lattice.jitter * widest > spare + pitch * TOUCH_TOLERANCE) {
    origin.warn([...path, "jitter"], `${spacing}, so the jitter is reduced to keep the particles apart.`);
  }
  return { ...batch, centres: latticeCentres(lattice, region, { diameters, widthOf }, uniform) };
}

export function randomBatch(random: NonNullable<ParticleEntry["random"]>, sizes: Sizes, context: BatchContext): Batch {
  const { domain, origin, room } = context;
  const path = [...context.path, "random"];
  const { count = 0, volumeFraction } = random;
  if (count > room) throw tooMany([...path, "count"], origin);
  const region = buildRegion(random.region, [...path, "region"], context);
  const uniform = seededUniform(random.seed, context.ordinal);
  const nextDiameter = diameterSource(sizes, uniform, context);
  const diameters = Array.from({ length: count }, nextDiameter);

  if (volumeFraction !== undefined) {
    // Stop at the count whose volume is nearest the target. The tolerance settles a tie alike in all units.
    let missing = volumeFraction * regionVolume(region, domain.dimension) * (1 + TOUCH_TOLERANCE);
    for (let next = nextDiameter(); sphereVolume(next, domain.dimension) < 2 * missing; next = nextDiameter()) {
      if (diameters.push(next) > room) throw tooMany([...path, "volumeFraction"], origin);
      missing -= sphereVolume(next, domain.dimension);
    }
    if (diameters.length === 0) {
      throw origin.refusal([...path, "volumeFraction"], "this is less than one particle. Raise it, or give a count.");
    }
  }

  const batch = createBatch({ path, diameters }, context);
  const widest = largest(diameters);
  // Whether a shape fits depends on how it is turned, which is left to the packing.
  for (const axis of context.shape ? [] : axesOf(domain)) {
    if (region.wraps[axis] || !isTooNarrow(region, axis, widest)) continue;
    const cause = `the region is ${formatNumber(region.max[axis] - region.min[axis])} wide along ${AXIS_NAMES[axis]}`;
    throw origin.refusal(
      path,
      `${cause}, less than the diameter ${formatNumber(widest)}. Widen it, or lower the size.`,
    );
  }
  return { ...batch, random: { region, uniform } };
}
