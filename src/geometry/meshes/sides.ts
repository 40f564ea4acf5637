// Which sides of a surface's faces lie on the same edge. A side has the number of its first corner, and runs from the
// vertex in `from` to that in `to`.

import { sortedBy } from "../counting-sort.js";

/** For each side, the next on the same edge, whichever way it runs. From the last, that is the first. */
export function partnersOf(from: Int32Array, to: Int32Array, vertexCount: number): Int32Array {
  const lower = from.map((vertex, side) => Math.min(vertex, to[side]));
  const { list } = sortedBy(lower, vertexCount);
  const partners = new Int32Array(from.length);
  /** By vertex, the latest side that has it as its higher end. */
  const latest = new Int32Array(vertexCount).fill(-1);
  for (let at = 0; at < list.length; at++) {
    const side = list[at];
    const higher = Math.max(from[side], to[side]);
    const before = latest[higher] >= 0 && lower[latest[higher]] === lower[side] ? latest[higher] : side;
    partners[side] = partners[before];
    partners[before] = latest[higher] = side;
  }
  return partners;
}

/** For each side, the last that runs the other way between the same vertices, or −1. */
export function twinsOf(from: Int32Array, to: Int32Array, vertexCount: number): Int32Array {
  const partners = partnersOf(from, to, vertexCount);
  return partners.map((next, side) => {
    let twin = from[side] === to[side] ? side : -1;
    for (let other = next; other !== side; other = partners[other])
      if (from[other] === to[side]) twin = Math.max(twin, other);
    return twin;
  });
}

/** The corner that follows another around its triangle. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}
