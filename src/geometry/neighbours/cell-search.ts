import { square } from "../../math/arithmetic.js";
import { power } from "../../math/elementary.js";
import type { Space } from "./space.js";

/** Pairs of ids, listed under the lower: the partners of i are partners[starts[i]] up to partners[starts[i + 1]], in order. */
export interface Candidates {
  starts: Int32Array;
  partners: Int32Array;
}

/** At most this many cells for each sphere, so that an almost empty box costs no more than a full one. */
const CELLS_PER_SPHERE = 8;

/** A counting sort. Returns where each key's run starts, and the items' indices in order of key. */
function sortByKey(keys: ArrayLike<number>, keyCount: number): [starts: Int32Array, order: Int32Array] {
  const starts = new Int32Array(keyCount + 2);
  for (let index = 0; index < keys.length; index++) starts[keys[index] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) order[starts[keys[index] + 1]++] = index;
  return [starts, order];
}

/**
 * Finds the spheres (x, y, z and radius for each id) whose gap is below `reach`, in time linear in their number.
 * Cells fit the smallest sphere. Each sphere looks only for partners no larger than itself, so it scans a number of
 * cells in proportion to its own volume, and a few large spheres do not slow the many small ones.
 */
export function findCandidates(space: Space, spheres: Float64Array, reach: number): Candidates {
  const { dimension, size, origin, periodic } = space.domain;
  const count = spheres.length / 4;
  let smallest = Number.POSITIVE_INFINITY;
  for (let id = 0; id < count; id++) smallest = Math.min(smallest, spheres[4 * id + 3]);
  const volume = size.slice(0, dimension).reduce((all, length) => all * length);
  const edge = Math.max(2 * smallest + reach, power(volume / (CELLS_PER_SPHERE * count), 1 / dimension));
  const cells = size.map((length, axis) => (axis < dimension ? Math.max(1, Math.floor(length / edge)) : 1));
  const scales = cells.map((number, axis) => (axis < dimension ? number / size[axis] : 0));
  const indexOf = (axis: number, position: number): number => Math.floor((position - origin[axis]) * scales[axis]);
  const clamped = (axis: number, index: number): number => Math.max(0, Math.min(index, cells[axis] - 1));

  const homes = new Int32Array(count);
  for (let id = 0; id < count; id++) {
    for (let axis = 2; axis >= 0; axis--)
      homes[id] = homes[id] * cells[axis] + clamped(axis, indexOf(axis, spheres[4 * id + axis]));
  }
  const [cellStarts, ids] = sortByKey(homes, cells[0] * cells[1] * cells[2]);
  // In cell order, neighbours in space are neighbours in memory.
  const sorted = new Float64Array(spheres.length);
  for (let index = 0; index < sorted.length; index++) sorted[index] = spheres[4 * ids[index >> 2] + (index & 3)];

  const lowers: number[] = [];
  const highers: number[] = [];
  const firsts = [0, 0, 0];
  const lasts = [0, 0, 0];
  for (let own = 0; own < count; own++) {
    const radius = sorted[4 * own + 3];
    for (let axis = 0; axis < dimension; axis++) {
      const first = indexOf(axis, sorted[4 * own + axis] - 2 * radius - reach);
      const last = indexOf(axis, sorted[4 * own + axis] + 2 * radius + reach);
      const wraps = periodic[axis] && last - first < cells[axis];
      firsts[axis] = wraps ? first + cells[axis] : periodic[axis] ? 0 : clamped(axis, first);
      lasts[axis] = wraps ? last + cells[axis] : periodic[axis] ? cells[axis] - 1 : clamped(axis, last);
    }
    for (let z = firsts[2]; z <= lasts[2]; z++) {
      for (let y = firsts[1]; y <= lasts[1]; y++) {
        const row = ((z % cells[2]) * cells[1] + (y % cells[1])) * cells[0];
        for (let x = firsts[0]; x <= lasts[0]; x++) {
          const cell = row + (x % cells[0]);
          for (let other = cellStarts[cell]; other < cellStarts[cell + 1]; other++) {
            const otherRadius = sorted[4 * other + 3];
            if (otherRadius > radius || (otherRadius === radius && other >= own)) continue;
            if (space.distanceSquared(sorted, 4 * own, sorted, 4 * other) >= square(radius + otherRadius + reach))
              continue;
            lowers.push(Math.min(ids[own], ids[other]));
            highers.push(Math.max(ids[own], ids[other]));
          }
        }
      }
    }
  }
  return inOrder(lowers, highers, count);
}

/** The same, but that the ids in `obstacles` stay out of the cells, and are candidates for every other. */
export function findCandidatesAmong(
  space: Space,
  spheres: Float64Array,
  reach: number,
  obstacles: ReadonlySet<number>,
): Candidates {
  if (obstacles.size === 0) return findCandidates(space, spheres, reach);
  const count = spheres.length / 4;
  const ids = Array.from({ length: count }, (_, id) => id).filter((id) => !obstacles.has(id));
  const { starts, partners } = findCandidates(
    space,
    spheres.filter((_, index) => !obstacles.has(index >> 2)),
    reach,
  );
  const lowers: number[] = [];
  const highers: number[] = [];
  const add = (one: number, other: number): void => {
    lowers.push(Math.min(one, other));
    highers.push(Math.max(one, other));
  };
  for (const [index, id] of ids.entries()) {
    for (let at = starts[index]; at < starts[index + 1]; at++) add(id, ids[partners[at]]);
  }
  for (const obstacle of obstacles) {
    for (let id = 0; id < count; id++) if (id > obstacle || !obstacles.has(id)) add(id, obstacle);
  }
  return inOrder(lowers, highers, count);
}

/** Two stable sorts put the pairs in order of lower id, and of higher id within that. */
function inOrder(lowers: number[], highers: number[], count: number): Candidates {
  const [, byHigher] = sortByKey(highers, count);
  const [starts, order] = sortByKey(
    byHigher.map((pair) => lowers[pair]),
    count,
  );
  return { starts, partners: order.map((pair) => highers[byHigher[pair]]) };
}
