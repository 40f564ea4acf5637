// Tetrahedra that fill a cube, halved until a thickened sheet's surface is nearly flat in each (Maubach's bisection).
// Lengths are in units in which all their corners are whole numbers.
import { Numbering } from "../numbering.js";
import { TripleList } from "../triple-list.js";
import type { SheetDistance } from "./sheet-distance.js";

/** An edge of 16 cannot step over a sheet of 17, so the sheet gets no holes. */
const LONGEST_EDGE = 16;
export const THICKNESS = 17;
export const RADIUS = THICKNESS / 2;
/** Where faces meet in a crease, the surface is never flat. */
const SHORTEST_EDGE = 2;
/** How far the surface at one corner may be from the tangent plane at another. */
const BEND = 0.07 * THICKNESS;
/** Every point of a tetrahedron is within this share of its longest edge from a corner. */
const COVER = 0.55;

type Visit = (a: number, b: number, c: number, d: number) => void;

export class TetrahedralGrid {
  /** The corners that have been sampled. */
  readonly nodes = new Numbering();
  /** By node: the unit vector that points away from the sheet, and the distance beyond the thickened surface. */
  readonly normals = new TripleList();
  readonly heights: number[] = [];
  /** The middles of the edges that are halved. All the tetrahedra around such an edge are halved together. */
  private readonly halved = new Numbering();
  private readonly corners = new Int32Array(4);
  private readonly side: number;

  /** The thickened sheet lies between 0 and `extent`. `checkSize` is told the count of nodes, and may throw. */
  constructor(
    private readonly nearest: SheetDistance,
    extent: number,
    private readonly checkSize: (nodes: number) => void,
  ) {
    let side = 2 * LONGEST_EDGE;
    while (side < extent) side *= 2;
    this.side = side;
    this.walk();
  }

  /** Visits the tetrahedra that the surface may cross. They meet face to face. Without `visit`, it decides on them. */
  walk(visit?: Visit): void {
    const corner = (bits: number): number =>
      this.nodeAt((bits & 1) * this.side, ((bits >> 1) & 1) * this.side, (bits >> 2) * this.side);
    for (const first of [1, 2, 4]) {
      for (const second of [1, 2, 4].filter((each) => each !== first))
        this.descend(corner(0), corner(first), corner(first | second), corner(7), 3, visit);
    }
  }

  /** The longest edge runs from a to the corner at `turn`: b, c or d. */
  private descend(a: number, b: number, c: number, d: number, turn: number, visit?: Visit): void {
    const { heights } = this;
    const { values } = this.nodes.triples;
    const end = turn === 3 ? d : turn === 2 ? c : b;
    const x = (values[3 * a] + values[3 * end]) / 2;
    const y = (values[3 * a + 1] + values[3 * end + 1]) / 2;
    const z = (values[3 * a + 2] + values[3 * end + 2]) / 2;
    const half = Math.max(
      Math.abs(x - values[3 * a]),
      Math.abs(y - values[3 * a + 1]),
      Math.abs(z - values[3 * a + 2]),
    );
    const length = 2 * half * Math.sqrt(turn);
    const low = Math.min(heights[a], heights[b], heights[c], heights[d]);
    const high = Math.max(heights[a], heights[b], heights[c], heights[d]);
    if (Math.max(low, -high) > COVER * length || Math.max(high, -low) > length) return;
    if (visit && this.halved.find(x, y, z) < 0) {
      visit(a, b, c, d);
      return;
    }
    if (!visit) {
      if (length <= SHORTEST_EDGE || (length <= LONGEST_EDGE && this.isFlat(a, b, c, d))) return;
      this.halve(x, y, z);
    }
    const middle = this.nodeAt(x, y, z);
    if (turn === 3) {
      this.descend(a, b, c, middle, 2, visit);
      this.descend(b, c, d, middle, 2, visit);
    } else if (turn === 2) {
      this.descend(a, b, middle, d, 1, visit);
      this.descend(b, c, middle, d, 1, visit);
    } else {
      this.descend(a, middle, c, d, 3, visit);
      this.descend(b, middle, c, d, 3, visit);
    }
  }

  /** Whether all four corners are nearest to much the same plane, from either side of it. */
  private isFlat(a: number, b: number, c: number, d: number): boolean {
    const { corners, heights } = this;
    const [places, normals] = [this.nodes.triples.values, this.normals.values];
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    corners[3] = d;
    for (let pair = 0; pair < 16; pair++) {
      const own = corners[pair >> 2];
      const other = corners[pair & 3];
      if (own === other) continue;
      let rise = 0;
      let cosine = 0;
      for (let axis = 0; axis < 3; axis++) {
        rise += normals[3 * own + axis] * (places[3 * other + axis] - places[3 * own + axis]);
        cosine += normals[3 * own + axis] * normals[3 * other + axis];
      }
      // Between their nearest points on the sheet, along the first one's normal.
      const step = rise + heights[own] + RADIUS - (heights[other] + RADIUS) * cosine;
      if (Math.abs(step) + RADIUS * (1 - Math.abs(cosine)) > BEND) return false;
    }
    return true;
  }

  /** Halves an edge, and those that must be halved before all the tetrahedra around it exist. */
  private halve(x: number, y: number, z: number): void {
    const known = this.halved.count;
    if (this.halved.numberOf(x, y, z) < known) return;
    // The middle of a cube of side 2·step is at odd multiples of step along 3 axes, of a face along 2, of an edge along 1.
    const step = (x | y | z) & -(x | y | z);
    const oddCount = (x & step ? 1 : 0) + (y & step ? 1 : 0) + (z & step ? 1 : 0);
    if (oddCount < 3) {
      for (const shift of [-step, step]) {
        if (!(x & step)) this.halve(x + shift, y, z);
        if (!(y & step)) this.halve(x, y + shift, z);
        if (!(z & step)) this.halve(x, y, z + shift);
      }
    } else if (2 * step < this.side) {
      // The three edges of the next larger cube that this one touches.
      const [u, v, w] = [x, y, z].map((part) => ((part + step) & (2 * step) ? -step : step));
      this.halve(x - u, y + v, z + w);
      this.halve(x + u, y - v, z + w);
      this.halve(x + u, y + v, z - w);
    }
  }

  private nodeAt(x: number, y: number, z: number): number {
    const node = this.nodes.numberOf(x, y, z);
    if (node < this.heights.length) return node;
    this.checkSize(node);
    const distance = this.nearest.find(x, y, z);
    const { offset } = this.nearest;
    const scale = distance > 0 ? 1 / distance : 0;
    this.normals.push(scale * offset[0], scale * offset[1], scale * offset[2]);
    this.heights.push(distance - RADIUS);
    return node;
  }
}
