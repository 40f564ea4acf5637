import type { Triple } from "../../grid/domain.js";
import type { Faceted } from "../../shapes/facets.js";

/** A mesh under repair. */
export interface Surface {
  points: Triple[];
  /** Indices into `points`. */
  triangles: Triple[];
  /** Points closer than this differ by round-off only. */
  tolerance: number;
  /** The diagonal of the box around the points. */
  size: number;
}

/** Where a repair says what it did, and what it cannot do. Places are in the file's coordinates. */
export interface RepairLog {
  warn(message: string): void;
  refusal(message: string): Error;
}

/** Meshes have fewer points than this, so two indices fit one number. */
const KEY_BASE = 2 ** 24;

/** The same for both directions. */
export function edgeKey(from: number, to: number): number {
  return Math.min(from, to) * KEY_BASE + Math.max(from, to);
}

export function endsOf(key: number): [number, number] {
  return [Math.floor(key / KEY_BASE), key % KEY_BASE];
}

export function edgesOf([first, second, third]: Triple): [number, number][] {
  return [
    [first, second],
    [second, third],
    [third, first],
  ];
}

/** The triangles that meet at each edge. */
export function trianglesByEdge(triangles: Triple[]): Map<number, number[]> {
  const byEdge = new Map<number, number[]>();
  triangles.forEach((triangle, index) => {
    for (const [from, to] of edgesOf(triangle)) {
      const key = edgeKey(from, to);
      if (!byEdge.get(key)?.push(index)) byEdge.set(key, [index]);
    }
  });
  return byEdge;
}

/** On a closed surface an even number of triangles meet at every edge. These are the other edges. */
export function looseEdges(triangles: Triple[]): Set<number> {
  const loose = new Set<number>();
  for (const triangle of triangles) {
    for (const [from, to] of edgesOf(triangle)) if (!loose.delete(edgeKey(from, to))) loose.add(edgeKey(from, to));
  }
  return loose;
}

export function reversed([first, second, third]: Triple): Triple {
  return [first, third, second];
}

/** With only the points that the triangles use. */
export function meshOf(points: Triple[], triangles: Triple[]): Extract<Faceted, { kind: "mesh" }> {
  const renumbered = new Map<number, number>();
  const vertices: number[] = [];
  const indices = triangles.flat().map((point) => {
    const index = renumbered.get(point) ?? vertices.push(...points[point]) / 3 - 1;
    renumbered.set(point, index);
    return index;
  });
  return { kind: "mesh", vertices, triangles: indices };
}
