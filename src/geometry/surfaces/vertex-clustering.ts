// Cuts a mesh down to a number of triangles, for output only: vertices move, and thin parts may vanish.
import { cached } from "../../cached.js";
import { boundsOf } from "../bounds.js";
import type { Mesh } from "../shapes/shape.js";

/** Merges the vertices in each cell of a grid over the mesh. A closed surface stays closed. */
function clustered({ vertices, triangles }: Mesh, cells: number): Mesh {
  const { low, high } = boundsOf(vertices);
  const clusters = new Map<number, number>();
  const sums: number[][] = [];
  const merged = Array.from({ length: vertices.length / 3 }, (_, vertex) => {
    const point = vertices.slice(3 * vertex, 3 * vertex + 3);
    const cell = point.reduce(
      (key, value, axis) => key * (cells + 1) + Math.round((cells * (value - low[axis])) / (high[axis] - low[axis])),
      0,
    );
    const cluster = cached(clusters, cell, () => sums.push([0, 0, 0, 0]) - 1);
    for (const [index, value] of [...point, 1].entries()) sums[cluster][index] += value;
    return cluster;
  });
  const kept: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [first, second, third] = [merged[triangles[at]], merged[triangles[at + 1]], merged[triangles[at + 2]]];
    if (first !== second && second !== third && third !== first) kept.push(first, second, third);
  }
  return {
    kind: "mesh",
    vertices: sums.flatMap(([x, y, z, count]) => [x / count, y / count, z / count]),
    triangles: kept,
  };
}

/** The mesh itself if it has no more than `most` triangles. */
export function clusteredToFit(mesh: Mesh, most: number): Mesh {
  let result = mesh;
  for (let cells = Math.ceil(Math.sqrt(most)); result.triangles.length > 3 * most && cells > 2; ) {
    result = clustered(mesh, cells);
    cells = Math.floor(cells * Math.min(0.9, Math.sqrt((3 * most) / result.triangles.length)));
  }
  return result;
}
