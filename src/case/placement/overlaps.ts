import { formatNumber } from "../../brief.js";
import { forEachClosePair, periodsOf, squaredDistance } from "../../geometry/neighbours/close-pairs.js";
import { axesOf, type Domain } from "../../grid/domain.js";
import { roundOff } from "../domain.js";
import { formatPath, type Origin } from "../origin.js";
import { type Batch, describeRow, hasShapes, isHeld, slimRadius, spheresOf } from "./batch.js";
import { bodiesOf } from "./body.js";
import { describeExcess, expectedOverlap, softOverlap, TOUCH_TOLERANCE } from "./checks.js";
import { findNeighbours } from "./neighbours.js";

type Member = { batch: Batch; row: number };

interface Overlap {
  /** The earlier particle first. */
  pair: [Member, Member];
  depth: number;
  isWrapped: boolean;
}

/** Where the sizes are in the wrong units, every particle overlaps every other. */
const MOST_COUNTED = 200_000;

/** Fixed bodies may overlap each other, and an obstacle may overlap any held body. */
function mayOverlap(first: Member, second: Member): boolean {
  const pair = [first, second];
  if (!pair.every(({ batch }) => isHeld(batch))) return false;
  return (
    pair.every(({ batch }) => batch.entry.motion === "fixed") || pair.some(({ batch, row }) => batch.obstacles[row])
  );
}

/** Refuses given particles that overlap, and names the worst pair. Random ones are placed later. */
export function checkOverlaps(all: Batch[], domain: Domain, origin: Origin): void {
  const slack = Math.max(...axesOf(domain).map((axis) => roundOff(domain, axis)));
  let worst: (Overlap & { share: number; allowed: number }) | undefined;
  let count = 0;

  function refusal({ pair, depth, isWrapped, share, allowed }: NonNullable<typeof worst>): Error {
    const [first, second] = pair.map(({ batch, row }) => describeRow(all, batch, row, domain));
    const remedy = pair.some(({ batch }) => batch.entry.inverted)
      ? "All that lies outside an inverted shape is solid: move the particle inside it"
      : allowed > 0
        ? "Move them apart, or check that the file's diameters are not read as radii"
        : "Move them apart";
    const pairs = count === 1 ? "1 pair overlaps" : `${count < MOST_COUNTED ? "" : "At least "}${count} pairs overlap`;
    const excess = allowed > 0 ? describeExcess(share, allowed) : "";
    return origin.refusal(
      pair[1].batch.path,
      `${second} overlaps ${first}, from ${formatPath(pair[0].batch.path.slice(0, 2))}, by ` +
        `${formatNumber(depth, 3)}${isWrapped ? " through a periodic face" : ""}.${excess} ` +
        `${pairs} too far${count > 1 ? ", and this is the worst" : ""}. ${remedy}.`,
    );
  }

  forEachOverlap(
    all.filter((batch) => !batch.random),
    domain,
    (overlap) => {
      const { pair, depth } = overlap;
      const expected = Math.max(...pair.map(({ batch, row }) => expectedOverlap(batch, row)));
      const radius = Math.min(...pair.map(({ batch, row }) => slimRadius(batch, row)));
      if (depth <= Math.max(slack, expected * radius) || mayOverlap(...pair)) return;
      const tabled = pair.filter(({ batch }) => batch.table);
      const [share, allowed] = [
        depth / radius,
        Math.max(0, ...tabled.map(({ batch, row }) => softOverlap(batch, row))),
      ];
      if (share <= allowed) {
        for (const { batch } of tabled) batch.isPressed = true;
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
    const bodies = bodiesOf(batches, domain.dimension);
    const pairs = findNeighbours(bodies, domain, 0, (first, second) => !mayOverlap(bodies[first], bodies[second]));
    for (const { first, second, width, isWrapped } of pairs) {
      visit({ pair: [bodies[first], bodies[second]], depth: -width, isWrapped });
    }
    return;
  }

  function locate(index: number): Member {
    let [row, batch] = [index, 0];
    while (row >= batches[batch].diameters.length) row -= batches[batch++].diameters.length;
    return { batch: batches[batch], row };
  }
  const spheres = spheresOf(batches);
  const periods = periodsOf(domain);
  forEachClosePair(spheres, domain, 1 - TOUCH_TOLERANCE, (first, second) => {
    const squared = squaredDistance(spheres.centres, first, second, periods);
    const depth = spheres.radii[first] + spheres.radii[second] - Math.sqrt(squared);
    const isWrapped = squared < squaredDistance(spheres.centres, first, second, [Infinity, Infinity, Infinity]);
    visit({ pair: [locate(first), locate(second)], depth, isWrapped });
  });
}
