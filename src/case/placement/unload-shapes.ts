// The unloading of a table's contacts, for cases in which not every particle is a plain sphere.

import { formatNumber } from "../../brief.js";
import { scaledShape } from "../../geometry/shapes/resize.js";
import type { Domain } from "../../grid/domain.js";
import { wholeBox } from "../../physics/packing/region.js";
import { type Arrangement, type Batch, isLoose, type PlacementContext } from "./batch.js";
import { bodiesOf } from "./body.js";
import { Crowd, type Spacing } from "./crowd.js";

const UNLOADED: Spacing = { accepted: -1e-4, aimed: 1e-4, margin: 0.05 };
/** What a jam is shrunk by in turn, over its worst overlap. The first is enough for two equal spheres. */
const SHRINKAGES = [0.5, 1, 2];

/** A crowd whose loose bodies may go anywhere in the box, to be just clear of the others. */
export function looseCrowd(loose: Arrangement[], standing: Arrangement[], domain: Domain): Crowd {
  const box = wholeBox(domain);
  const regions = loose.flatMap(({ diameters }) => diameters.map(() => box));
  return new Crowd(bodiesOf([...loose, ...standing], domain.dimension), regions, domain, UNLOADED);
}

/** Moves the free particles of pressed tables just clear of their neighbours and the walls, or else shrinks them. */
export function unloadShapes(placed: Batch[], { domain, origin }: PlacementContext): void {
  const loose = placed.filter(isLoose);
  if (loose.length === 0) return;
  const standing = placed.filter((batch) => !isLoose(batch));
  const given = loose.map(copyOf);
  const crowd = looseCrowd(loose, standing, domain);
  if (crowd.pushApart()) return;
  for (const batch of loose) batch.isJammed = true;
  const outcome = loose.some(({ entry }) => entry.oldTable)
    ? describeOverlaps(crowd)
    : relieveJam(loose, given, standing, domain);
  origin.warn(loose[0].path, `the particles have no room to move apart, so they ${outcome}.`);
}

/** Returns what it did. `given` is how the loose particles lay before they were pushed. */
function relieveJam(loose: Arrangement[], given: Arrangement[], standing: Arrangement[], domain: Domain): string {
  // In a jam the pushes feed each other, and may leave deeper overlaps than there were.
  const [before, after] = [given, loose].map((each) => looseCrowd(each, standing, domain).worstShare());
  if (before < after) for (const [index, { centres }] of loose.entries()) centres.set(given[index].centres);
  for (const times of SHRINKAGES) {
    const share = times * Math.min(before, after);
    const shrunk = loose.map((each) => scaled(each, 1 - share));
    if (!looseCrowd(shrunk, standing, domain).pushApart()) continue;
    for (const [index, batch] of loose.entries()) Object.assign(batch, shrunk[index]);
    return `are made ${formatNumber(100 * share, 2)}% smaller`;
  }
  return describeOverlaps(looseCrowd(loose, standing, domain));
}

function describeOverlaps(crowd: Crowd): string {
  return `start with overlaps of up to ${formatNumber(crowd.deepest(), 2)}`;
}

function copyOf({ diameters, centres, shapes, orientations, obstacles }: Arrangement): Arrangement {
  return { diameters, centres: centres.slice(), shapes, orientations, obstacles };
}

function scaled(given: Arrangement, factor: number): Arrangement {
  const smaller = new Map([...new Set(given.shapes)].map((shape) => [shape, shape && scaledShape(shape, factor)]));
  return {
    ...copyOf(given),
    diameters: given.diameters.map((diameter) => factor * diameter),
    shapes: given.shapes.map((shape) => smaller.get(shape)),
  };
}
