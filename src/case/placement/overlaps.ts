import { formatNumber } from "../../brief.js";
import { forEachClosePair } from "../../geometry/neighbours/close-pairs.js";
import { findCloseShapes } from "../../geometry/neighbours/close-shapes.js";
import { periodsOf, squaredDistance } from "../../geometry/neighbours/periodic-images.js";
import { axesOf, type Domain } from "../../grid/domain.js";
import { halfWidthOf, posedParticlesOf, spheresOf } from "../../physics/packing/particle-group.js";
import { TOUCH_TOLERANCE } from "../../physics/packing/region.js";
import { roundOff } from "../domain.js";
import { formatPath, type Origin } from "../origin.js";
import { type Batch, describeRow, hasShapes, isHeld } from "./batch.js";
import { describeExcess, expectedOverlap, softOverlap } from "./walls.js";

type BatchRow = { group: Batch; row: number };

interface Overlap {
  /** The earlier particle first. */
  pair: [BatchRow, BatchRow];
  depth: number;
  isWrapped: boolean;
}

/** Where the sizes are in the wrong units, every particle overlaps every other. */
const MOST_COUNTED = 200_000;

/** Fixed bodies may overlap each other, and an obstacle may overlap any held body. */
function mayOverlap(first: BatchRow, second: BatchRow): boolean {
  const pair = [first, second];
  if (!pair.every(({ group }) => isHeld(group))) return false;
  return (
    pair.every(({ group }) => group.entry.motion === "fixed") || pair.some(({ group, row }) => group.obstacles[row])
  );
}

/** Refuses given particles that overlap, and names the worst pair. Random ones are placed later. */
export function checkOverlaps(all: Batch[], domain: Domain, origin: Origin): void {
  const slack = Math.max(...axesOf(domain).map((axis) => roundOff(domain, axis)));
  let worst: (Overlap & { share: number; allowed: number }) | undefined;
  let count = 0;

  function refusal({ pair, depth, isWrapped, share, allowed }: NonNullable<typeof worst>): Error {
    const [first, second] = pair.map(({ group, row }) => describeRow(all, group, row, domain));
    const remedy = pair.some(({ group }) => group.entry.inverted)
      ? "All that lies outside an inverted shape is solid: move the particle inside it"
      : allowed > 0
        ? "Move them apart, or check that the file's diameters are not read as radii"
        : "Move them apart";
    const pairs = count === 1 ? "1 pair overlaps" : `${count < MOST_COUNTED ? "" : "At least "}${count} pairs overlap`;
    const excess = allowed > 0 ? describeExcess(share, allowed) : "";
    return origin.refusal(
      pair[1].group.path,
      `${second} overlaps ${first}, from ${formatPath(pair[0].group.path.slice(0, 2))}, by ` +
        `${formatNumber(depth, 3)}${isWrapped ? " through a periodic face" : ""}.${excess} ` +
        `${pairs} too far${count > 1 ? ", and this is the worst" : ""}. ${remedy}.`,
    );
  }

  forEachOverlap(
    all.filter((batch) => !batch.random),
    domain,
    (overlap) => {
      const { pair, depth } = overlap;
      const expected = Math.max(...pair.map(({ group, row }) => expectedOverlap(group, row)));
      const radius = Math.min(...pair.map(({ group, row }) => halfWidthOf(group, row)));
      if (depth <= Math.max(slack, expected * radius) || mayOverlap(...pair)) return;
      const tabled = pair.filter(({ group }) => group.table);
      const [share, allowed] = [
        depth / radius,
        Math.max(0, ...tabled.map(({ group, row }) => softOverlap(group, row))),
      ];
      if (share <= allowed) {
        for (const { group } of tabled) group.isPressed = true;
        return;
      }
      if (!worst || share > worst.share) worst = { ...overlap, share, allowed };
      if (++count === MOST_COUNTED) throw refusal(worst);
    },
  );
  if (worst) throw refusal(worst);
}

function forEachOverlap(batches: Batch[], domain: Domain, visit: (overlap: Overlap) => void): void {
  if (batches.some(hasShapes)) {
    const bodies = posedParticlesOf(batches, domain.dimension);
    const pairs = findCloseShapes(bodies, domain, 0, (first, second) => !mayOverlap(bodies[first], bodies[second]));
    for (const { first, second, width, isWrapped } of pairs) {
      visit({ pair: [bodies[first], bodies[second]], depth: -width, isWrapped });
    }
    return;
  }

  function locate(index: number): BatchRow {
    let [row, batch] = [index, 0];
    while (row >= batches[batch].diameters.length) row -= batches[batch++].diameters.length;
    return { group: batches[batch], row };
  }
  const spheres = spheresOf(batches);
  const periods = periodsOf(domain);
  forEachClosePair(spheres, domain, 1 - TOUCH_TOLERANCE, (first, second) => {
    const squared = squaredDistance(spheres.centres, first, second, periods);
    const depth = spheres.radii[first] + spheres.radii[second] - Math.sqrt(squared);
    const isWrapped = squared < squaredDistance(spheres.centres, first, second, [0, 0, 0]);
    visit({ pair: [locate(first), locate(second)], depth, isWrapped });
  });
}
