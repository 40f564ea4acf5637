import { axesOf, type Domain } from "../../grid/domain.js";
import { roundOff } from "../domain.js";
import { formatNumber, formatPath, type Origin } from "../origin.js";
import { type Batch, describeRow, hasShapes, isHeld, slimRadius, spheresOf } from "./batch.js";
import { bodiesOf } from "./body.js";
import { allowedOverlap, TOUCH_TOLERANCE } from "./checks.js";
import { findNeighbours } from "./neighbours.js";
import { forEachClosePair, periodsOf, squaredDistance } from "./pairs.js";

type Member = { batch: Batch; row: number };

/** Fixed bodies may overlap each other, and an obstacle may overlap any held body. */
function mayOverlap(first: Member, second: Member): boolean {
  const pair = [first, second];
  if (!pair.every(({ batch }) => isHeld(batch))) return false;
  return (
    pair.every(({ batch }) => batch.entry.motion === "fixed") || pair.some(({ batch, row }) => batch.obstacles[row])
  );
}

/** Refuses two given particles that overlap. Random ones are placed later. */
export function checkOverlaps(all: Batch[], domain: Domain, origin: Origin): void {
  const batches = all.filter((batch) => !batch.random);
  const slack = Math.max(...axesOf(domain).map((axis) => roundOff(domain, axis)));
  function check(earlier: Member, later: Member, depth: number, wrapped: boolean): void {
    const pair = [earlier, later];
    const allowed = Math.max(...pair.map(({ batch, row }) => allowedOverlap(batch, row)));
    const radius = Math.min(...pair.map(({ batch, row }) => slimRadius(batch, row)));
    if (depth <= Math.max(slack, allowed * radius) || mayOverlap(earlier, later)) return;
    const [first, second] = pair.map(({ batch, row }) => describeRow(all, batch, row, domain));
    const isContainer = pair.some(({ batch }) => batch.entry.inverted);
    const remedy = isContainer
      ? "All that lies outside an inverted shape is solid: move the particle inside it"
      : "Move them apart";
    throw origin.refusal(
      later.batch.path,
      `${second} overlaps ${first}, from ${formatPath(earlier.batch.path.slice(0, 2))}, by ` +
        `${formatNumber(depth, 3)}${wrapped ? " through a periodic face" : ""}. ${remedy}.`,
    );
  }

  if (batches.some(hasShapes)) {
    const bodies = bodiesOf(batches, domain.dimension);
    const pairs = findNeighbours(bodies, domain, 0, (first, second) => !mayOverlap(bodies[first], bodies[second]));
    for (const { first, second, width, isWrapped } of pairs) check(bodies[first], bodies[second], -width, isWrapped);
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
    const wrapped = squared < squaredDistance(spheres.centres, first, second, [Infinity, Infinity, Infinity]);
    check(locate(first), locate(second), depth, wrapped);
  });
}
