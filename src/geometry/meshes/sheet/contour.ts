// Marching tetrahedra. Whatever the sheet, the result is closed, faces outward and does not cut itself.
import { Numbering } from "../numbering.js";
import { setNormal, type Triangles } from "../triangles.js";
import { TripleList } from "../triple-list.js";
import type { SheetDistance } from "./sheet-distance.js";
import { RADIUS, type TetrahedralGrid } from "./tetrahedral-grid.js";

/** Its points lie exactly on a surface, whose unit normals there are known. */
export interface Contour extends Triangles {
  normals: Float64Array;
}

const PRECISION = 1e-4;
/** After this many steps along an edge, only bisection is left. */
const NEWTON_STEPS = 8;

/** By which corners are inside: an order of the four that puts first the lone one, or the two inside. */
const ORDERS = "- 0123 1032 0123 2013 0231 1203 3021 3021 0312 1320 2013 2301 1032 0123"
  .split(" ")
  .map((order) => [...order].map(Number));

export function contourOf(grid: TetrahedralGrid, nearest: SheetDistance): Contour {
  const { heights } = grid;
  const [points, normals, triangles] = [new TripleList(), new TripleList(), new TripleList()];
  const crossed = new Numbering();
  const base = new Float64Array(3);

  /** Newton's method from the outer end, which is exact at once on a flat face. Bisection keeps it on the edge. */
  function addCrossing(inner: number, outer: number): void {
    const { values } = grid.nodes.triples;
    const [x, y, z] = [values[3 * outer], values[3 * outer + 1], values[3 * outer + 2]];
    const [u, v, w] = [values[3 * inner] - x, values[3 * inner + 1] - y, values[3 * inner + 2] - z];
    const { offset } = nearest;
    const away = grid.normals.values;
    let slope = u * away[3 * outer] + v * away[3 * outer + 1] + w * away[3 * outer + 2];
    let [share, low, high, distance] = [0, 0, 1, heights[outer] + RADIUS];
    for (let step = 0; step === 0 || Math.abs(distance - RADIUS) > PRECISION; step++) {
      const guess = share - (distance - RADIUS) / slope;
      share = step < NEWTON_STEPS && guess >= low && guess <= high ? guess : (low + high) / 2;
      distance = nearest.find(x + share * u, y + share * v, z + share * w);
      slope = (u * offset[0] + v * offset[1] + w * offset[2]) / distance;
      if (distance > RADIUS) low = share;
      else high = share;
    }
    const rest = RADIUS / distance - 1;
    points.push(x + share * u + rest * offset[0], y + share * v + rest * offset[1], z + share * w + rest * offset[2]);
    normals.push(offset[0] / distance, offset[1] / distance, offset[2] / distance);
  }

  function pointOn(first: number, second: number): number {
    const inner = heights[first] < 0 ? first : second;
    const point = crossed.numberOf(inner, first + second - inner, 0);
    if (3 * point === points.length) addCrossing(inner, first + second - inner);
    return point;
  }

  grid.walk((...corners) => {
    const inside = corners.reduce((bits, node, at) => (heights[node] < 0 ? bits | (1 << at) : bits), 0);
    if (inside === 0 || inside === 15) return;
    const order = ORDERS[inside];
    const [a, b, c, d] = [corners[order[0]], corners[order[1]], corners[order[2]], corners[order[3]]];
    const { values } = grid.nodes.triples;
    setNormal(base, values, a, b, c);
    let volume = 0;
    for (let axis = 0; axis < 3; axis++) volume += base[axis] * (values[3 * d + axis] - values[3 * a + axis]);
    const isUpright = volume > 0 === heights[a] < 0;
    const add = (first: number, second: number, third: number): void =>
      triangles.push(first, isUpright ? second : third, isUpright ? third : second);
    if (heights[a] < 0 && heights[b] < 0) {
      add(pointOn(a, c), pointOn(a, d), pointOn(b, d));
      add(pointOn(a, c), pointOn(b, d), pointOn(b, c));
    } else add(pointOn(a, b), pointOn(a, c), pointOn(a, d));
  });
  return { points: points.view(), normals: normals.view(), triangles: new Int32Array(triangles.view()) };
}
