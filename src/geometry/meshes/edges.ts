// An edge is known by the corner that it starts from, which is a place in the list of triangles.

import { nextCorner, partnersOf } from "./sides.js";

/** Meshes have fewer points than this, so two indices fit one number. */
const KEY_BASE = 2 ** 24;

/** The same for both directions. */
export function edgeKey(from: number, to: number): number {
  return Math.min(from, to) * KEY_BASE + Math.max(from, to);
}

export function endsOf(key: number): [number, number] {
  return [Math.floor(key / KEY_BASE), key % KEY_BASE];
}

/** Both are by corner. */
export interface Edges {
  /** How many triangles meet at the edge. */
  counts: Int32Array;
  /** The same edge in the next of them. From the last, that is the first. */
  partners: Int32Array;
}

export function edgesOf(triangles: Int32Array): Edges {
  const ends = triangles.map((_, corner) => triangles[nextCorner(corner)]);
  const pointCount = triangles.reduce((count, point) => Math.max(count, point + 1), 0);
  const partners = partnersOf(triangles, ends, pointCount);
  const counts = new Int32Array(triangles.length).fill(1);
  // Each edge's count rises to its last corner, and is handed back from there.
  for (let corner = 0; corner < triangles.length; corner++) {
    if (partners[corner] > corner) counts[partners[corner]] = counts[corner] + 1;
  }
  for (let corner = triangles.length - 1; corner >= 0; corner--) {
    if (partners[corner] > corner) counts[corner] = counts[partners[corner]];
  }
  return { counts, partners };
}

/** On a closed surface an even number of triangles meet at every edge. These are the keys of the other edges. */
export function looseEdges(triangles: Int32Array, { counts, partners } = edgesOf(triangles)): Set<number> {
  const loose = new Set<number>();
  for (let corner = 0; corner < triangles.length; corner++) {
    if (counts[corner] % 2 === 1 && partners[corner] <= corner)
      loose.add(edgeKey(triangles[corner], triangles[nextCorner(corner)]));
  }
  return loose;
}
