// Takes small overlaps out, in cases in which not every particle is a plain sphere.

import { scaledShape } from "../../geometry/shapes/resize.js";
import type { Domain } from "../../grid/domain.js";
import { type ParticleGroup, posedParticlesOf } from "./particle-group.js";
import { wholeBox } from "./region.js";
import { type GapTargets, ShapeRelaxation } from "./shape-relaxation.js";

const JUST_CLEAR: GapTargets = { accepted: -1e-4, aimed: 1e-4, margin: 0.05 };
/** What a jam is shrunk by in turn, over its worst overlap. The first is enough for two equal spheres. */
const SHRINKAGES = [0.5, 1, 2];

/** The loose bodies may go anywhere in the box, to be just clear of the others. */
export function relaxationInBox(loose: ParticleGroup[], standing: ParticleGroup[], domain: Domain): ShapeRelaxation {
  const box = wholeBox(domain);
  const regions = loose.flatMap(({ diameters }) => diameters.map(() => box));
  return new ShapeRelaxation(posedParticlesOf([...loose, ...standing], domain.dimension), regions, domain, JUST_CLEAR);
}

/**
 * Moves the loose bodies just clear of their neighbours and the walls. If they jam, it returns the share by which it
 * has made them smaller, or else the deepest overlap that is left.
 */
export function separateShapes(
  loose: ParticleGroup[],
  standing: ParticleGroup[],
  domain: Domain,
  mayShrink: boolean,
): { shrinkage: number } | { overlap: number } | undefined {
  const given = loose.map(copyOf);
  const relaxation = relaxationInBox(loose, standing, domain);
  if (relaxation.pushApart()) return undefined;
  if (!mayShrink) return { overlap: relaxation.deepestOverlap() };
  // In a jam the pushes feed each other, and may leave deeper overlaps than there were.
  const [before, after] = [given, loose].map((each) => relaxationInBox(each, standing, domain).worstShare());
  if (before < after) for (const [index, { centres }] of loose.entries()) centres.set(given[index].centres);
  for (const times of SHRINKAGES) {
    const share = times * Math.min(before, after);
    const shrunk = loose.map((each) => scaled(each, 1 - share));
    if (!relaxationInBox(shrunk, standing, domain).pushApart()) continue;
    for (const [index, group] of loose.entries()) Object.assign(group, shrunk[index]);
    return { shrinkage: share };
  }
  return { overlap: relaxationInBox(loose, standing, domain).deepestOverlap() };
}

function copyOf({ diameters, centres, shapes, orientations, obstacles }: ParticleGroup): ParticleGroup {
  return { diameters, centres: centres.slice(), shapes, orientations, obstacles };
}

function scaled(given: ParticleGroup, factor: number): ParticleGroup {
  const smaller = new Map([...new Set(given.shapes)].map((shape) => [shape, shape && scaledShape(shape, factor)]));
  return {
    ...copyOf(given),
    diameters: given.diameters.map((diameter) => factor * diameter),
    shapes: given.shapes.map((shape) => smaller.get(shape)),
  };
}
