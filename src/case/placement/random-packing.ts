// Hands the random entries to the packing, and words its failures.

import { formatNumber } from "../../brief.js";
import type { InputError } from "../../errors.js";
import { randomOrientation } from "../../geometry/shapes/orientation.js";
import { AXIS_NAMES, type Domain, perAxis } from "../../grid/domain.js";
import { posedParticlesOf, spheresOf } from "../../physics/packing/particle-group.js";
import { HOPELESS_FRACTION, packShapes } from "../../physics/packing/random-shapes.js";
import { packSpheres, type RandomGroup } from "../../physics/packing/random-spheres.js";
import { encloses, type Region, regionVolume, totalVolume } from "../../physics/packing/region.js";
import { scaleHint } from "../shapes/scale-hint.js";
import { type Batch, type BatchParticle, hasShapes, isHeld, type PlacementContext } from "./batch.js";
import { isAsLong } from "./periodic-fit.js";

/** It shares its arrays with the batch, so packing it places the batch's particles. */
type RandomBatch = Batch & RandomGroup;

/** Packs all random entries together, around the other particles and inside any containers. */
export function packRandomEntries(batches: Batch[], context: PlacementContext): void {
  const groups = batches.flatMap((batch) => (batch.random ? [{ ...batch, ...batch.random }] : []));
  const placed = batches.filter(({ random }) => !random);
  if (batches.some(hasShapes)) packAmongShapes(groups, placed, context);
  else {
    const jam = packSpheres(groups, spheresOf(placed), context.domain);
    if (!jam) return;
    throw jamRefusal(
      groups[jam.group],
      jam.asked,
      `, and the packing reached ${formatNumber(jam.reached, 3)}`,
      context,
    );
  }
}

function packAmongShapes(groups: RandomBatch[], placed: Batch[], context: PlacementContext): void {
  if (groups.every(({ diameters }) => diameters.length === 0)) return;
  const { domain, origin } = context;
  const { dimension } = domain;
  const standing = posedParticlesOf(placed, dimension);
  const note = standing.length > 0 ? ", before the other bodies are counted" : "";
  const jam = (group: RandomBatch): InputError => jamRefusal(group, fractionOf(group, groups, domain), note, context);
  const overfull = groups.find((group) => fractionOf(group, groups, domain) > HOPELESS_FRACTION[dimension]);
  if (overfull) throw jam(overfull);

  const loose = posedParticlesOf(groups, dimension).map((body) => {
    const { entry, region, uniform } = body.group;
    const drawOrientation = entry.orientation === "random" ? () => randomOrientation(dimension, uniform) : undefined;
    return { body, region: regionFor(body, region, domain), uniform, drawOrientation };
  });
  packShapes(loose, standing, domain, (index, failure) => {
    const { group, shape } = loose[index].body;
    if (failure.cause === "jam") return jam(group);
    if (failure.cause === "narrow") {
      const width = formatNumber(group.region.max[failure.axis] - group.region.min[failure.axis]);
      const cause = `the region is ${width} wide along ${AXIS_NAMES[failure.axis]}, too little for this shape`;
      return origin.refusal(
        group.path,
        `${cause}. Widen it, or give an orientation that fits.${scaleHint(shape, domain)}`,
      );
    }
    const cause = "the obstacles leave no room for these particles in their region";
    return origin.refusal(group.path, `${cause}. Make them smaller, or give a region that lies in the fluid.`);
  });
}

/** A held body as long as a period may be cut off at its faces, so it is centred there. */
function regionFor(body: BatchParticle, region: Region, domain: Domain): Region {
  if (!isHeld(body.group)) return region;
  return { ...region, wraps: perAxis((axis) => region.wraps[axis] && !isAsLong(body.widthAlong(axis), axis, domain)) };
}

/** The share of an entry's region that the random particles inside it need. Spheres sum it in another order. */
function fractionOf({ region }: RandomGroup, groups: RandomGroup[], { dimension }: Domain): number {
  const inside = groups.flatMap((group) => (encloses(region, group.region) ? group.diameters : []));
  return totalVolume(inside, dimension) / regionVolume(region, dimension);
}

function jamRefusal({ path }: Batch, fraction: number, note: string, { origin }: PlacementContext): InputError {
  return origin.refusal(
    path,
    `cannot pack the particles without overlap: the region needs a volume fraction of ${formatNumber(fraction, 3)}` +
      `${note}. Use fewer particles, a larger region or a lattice.`,
  );
}
