import { sortedBy } from "../counting-sort.js";
import { forEachClosePair, type Spheres } from "./close-pairs.js";
import type { DomainBox } from "./periodic-images.js";

/** Pairs of ids, listed under the lower: the partners of i are partners[starts[i]] up to partners[starts[i + 1]], in order. */
export interface Candidates {
  starts: Int32Array;
  partners: Int32Array;
}

/** A little more than is asked for, so that round-off in the search loses no pair. */
const REACH = 1 + 1e-9;

/** The pairs of spheres whose gap may be below `gap`, in an order that does not depend on where they are. */
export function findCandidates({ centres, radii }: Spheres, box: DomainBox, gap: number): Candidates {
  const lowers: number[] = [];
  const highers: number[] = [];
  forEachClosePair({ centres, radii: radii.map((radius) => radius + gap / 2) }, box, REACH, (first, second) => {
    lowers.push(first);
    highers.push(second);
  });
  // Two stable sorts put the pairs in order of lower id, and of higher id within that.
  const byHigher = sortedBy(highers, radii.length).list;
  const theirLowers = byHigher.map((pair) => lowers[pair]);
  const { starts, list } = sortedBy(theirLowers, radii.length);
  return { starts, partners: list.map((pair) => highers[byHigher[pair]]) };
}
