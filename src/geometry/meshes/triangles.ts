import type { Triple } from "../../grid/domain.js";
import type { Mesh } from "../shapes/shape.js";

export interface Triangles {
  /** Three coordinates each. */
  points: Float64Array;
  /** Three corners each, which are indices of points. */
  triangles: Int32Array;
}

type AnyTriangles = Record<keyof Triangles, ArrayLike<number>>;

/** A point's coordinates, or a triangle's points. */
export function tripleAt(values: ArrayLike<number>, index: number): Triple {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}

/** Writes the normal of the triangle of three points. Its length is twice the area. */
export function setNormal(
  target: Float64Array,
  points: ArrayLike<number>,
  first: number,
  second: number,
  third: number,
): void {
  const x = points[3 * second] - points[3 * first];
  const y = points[3 * second + 1] - points[3 * first + 1];
  const z = points[3 * second + 2] - points[3 * first + 2];
  const u = points[3 * third] - points[3 * first];
  const v = points[3 * third + 1] - points[3 * first + 1];
  const w = points[3 * third + 2] - points[3 * first + 2];
  target[0] = y * w - z * v;
  target[1] = z * u - x * w;
  target[2] = x * v - y * u;
}

/** The volume is that of a closed surface, and negative if it faces inward. */
export function areaAndVolumeOf({ points, triangles }: AnyTriangles): { area: number; volume: number } {
  const normal = new Float64Array(3);
  let [area, volume] = [0, 0];
  for (let at = 0; at < triangles.length; at += 3) {
    setNormal(normal, points, triangles[at], triangles[at + 1], triangles[at + 2]);
    area += Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]) / 2;
    for (let axis = 0; axis < 3; axis++)
      volume += (normal[axis] * (points[3 * triangles[at] + axis] - points[3 * triangles[0] + axis])) / 6;
  }
  return { area, volume };
}

/** The triangles that `keeps` accepts by their index. */
export function filterTriangles(triangles: Int32Array, keeps: (index: number) => boolean): Int32Array {
  const kept = new Int32Array(triangles.length);
  let length = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    if (keeps(at / 3)) for (let corner = at; corner < at + 3; corner++) kept[length++] = triangles[corner];
  }
  return kept.subarray(0, length);
}

export function concatenated(lists: ArrayLike<number>[]): Int32Array {
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

export function flipped(triangles: Int32Array): Int32Array {
  return triangles.map((_, corner) => triangles[corner + [0, 1, -1][corner % 3]]);
}

/** With only the points that the triangles use. */
export function compactMesh(points: ArrayLike<number>, triangles: Int32Array): Mesh {
  const renumbered = new Map<number, number>();
  const vertices: number[] = [];
  const indices = new Array<number>(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const point = triangles[corner];
    indices[corner] = renumbered.get(point) ?? renumbered.size;
    if (indices[corner] < renumbered.size) continue;
    renumbered.set(point, renumbered.size);
    vertices.push(points[3 * point], points[3 * point + 1], points[3 * point + 2]);
  }
  return { kind: "mesh", vertices, triangles: indices };
}
