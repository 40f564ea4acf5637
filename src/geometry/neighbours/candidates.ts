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
  const [, byHigher] = sortByKey(highers, radii.length);
  const [starts, order] = sortByKey(
    byHigher.map((pair) => lowers[pair]),
    radii.length,
  );
  return { starts, partners: order.map((pair) => highers[byHigher[pair]]) };
}

/** A counting sort. Returns where each key's run starts, and the items' indices in order of key. */
function sortByKey(keys: ArrayLike<number>, keyCount: number): [starts: Int32Array, order: Int32Array] {
  const starts = new Int32Array(keyCount + 2);
  for (let index = 0; index < keys.length; index++) starts[keys[index] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) order[starts[keys[index] + 1]++] = index;
  return [starts, order];
}
