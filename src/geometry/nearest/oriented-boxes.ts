// Oriented bounding boxes for the facets of a tree's larger nodes. Around long slanted slivers, as CAD programs write
// for a cylinder, upright boxes are nearly empty and overlap by the thousand.

import { writeCross } from "../vector.js";
import type { BoxTree } from "./box-tree.js";

/** A node with fewer facets has no such box. */
const FEWEST_FACETS = 12;
/** The boxes are wider by this share of the coordinates, so that round-off puts no facet outside. */
const SLACK = 1e-9;
/** A box's record: three unit axes, and the least and the most of the facets along each. */
const [RANGES, LENGTH] = [9, 15];

/** Upright boxes around well-shaped triangles have under a fifth of this area for that of the triangles. */
const LOOSE = 50;

/** Whether oriented boxes are worth their cost. `items` has the upright box of each facet. */
export function fitLoosely(items: Float64Array, area: number): boolean {
  let sum = 0;
  for (let at = 0; at < items.length; at += 6) {
    const x = items[at + 3] - items[at];
    const y = items[at + 4] - items[at + 1];
    const z = items[at + 5] - items[at + 2];
    sum += x * y + y * z + z * x;
  }
  return sum > LOOSE * area;
}

export class OrientedBoxes {
  /** By node, the place of its record, or −1. */
  private readonly places: Int32Array;
  private readonly records: Float64Array;

  /** `facets` has `stride` numbers for each, in the tree's order. They start with three corners and the unit normal. */
  constructor({ boxes, links }: BoxTree, facets: Float64Array, stride: number) {
    const nodes = links.length / 2;
    const [starts, ends] = [new Int32Array(nodes), new Int32Array(nodes)];
    this.places = new Int32Array(nodes).fill(-1);
    let used = 0;
    // Children come after their parents.
    for (let node = nodes - 1; node >= 0; node--) {
      const first = links[2 * node];
      const count = links[2 * node + 1];
      starts[node] = count > 0 ? first : starts[first];
      ends[node] = count > 0 ? first + count : ends[first + 1];
      if (ends[node] - starts[node] >= FEWEST_FACETS) this.places[node] = LENGTH * used++;
    }
    this.records = new Float64Array(LENGTH * used);
    const slack = SLACK * Math.max(...boxes.subarray(0, 6).map(Math.abs));
    for (let node = 0; node < nodes; node++) {
      if (this.places[node] < 0) continue;
      const record = this.records.subarray(this.places[node], this.places[node] + LENGTH);
      const own = facets.subarray(stride * starts[node], stride * ends[node]);
      chooseAxes(record, own, stride * ((ends[node] - starts[node]) >> 1));
      writeRanges(record, own, stride, slack);
    }
  }

  /** Raises squares[at] to the squared distance from the point to a node's box. */
  raise(squares: Float64Array, at: number, node: number, point: Float64Array): void {
    const { records } = this;
    const place = this.places[node];
    if (place < 0) return;
    let square = 0;
    for (let axis = 0, from = place; axis < 3; axis++, from += 3) {
      const along = point[0] * records[from] + point[1] * records[from + 1] + point[2] * records[from + 2];
      const range = place + RANGES + 2 * axis;
      const outside = Math.max(records[range] - along, along - records[range + 1], 0);
      square += outside * outside;
    }
    if (square > squares[at]) squares[at] = square;
  }

  /** Whether the ray along x from the point misses a node's box. */
  isMissed(node: number, point: Float64Array): boolean {
    const { records } = this;
    const place = this.places[node];
    if (place < 0) return false;
    let enters = 0;
    let leaves = Infinity;
    for (let axis = 0, from = place; axis < 3; axis++, from += 3) {
      const along = point[0] * records[from] + point[1] * records[from + 1] + point[2] * records[from + 2];
      const low = (records[place + RANGES + 2 * axis] - along) / records[from];
      const high = (records[place + RANGES + 2 * axis + 1] - along) / records[from];
      enters = Math.max(enters, Math.min(low, high));
      leaves = Math.min(leaves, Math.max(low, high));
    }
    return enters > leaves;
  }
}

/** Along the longest edge of the facet at facets[at], across it, and along its normal. With no normal, those two are zero. */
function chooseAxes(record: Float64Array, facets: Float64Array, at: number): void {
  let longest = 0;
  for (let from = 0; from < 9; from += 3) {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      record[3 + axis] = facets[at + ((from + 3) % 9) + axis] - facets[at + from + axis];
      square += record[3 + axis] * record[3 + axis];
    }
    if (square <= longest) continue;
    longest = square;
    for (let axis = 0; axis < 3; axis++) record[axis] = record[3 + axis] / Math.sqrt(square);
  }
  // A sliver's normal is square to its edge only roughly, so the last two axes are made so.
  writeCross(record, 3, facets, at + 9, record, 0);
  const length = Math.sqrt(record[3] * record[3] + record[4] * record[4] + record[5] * record[5]) || 1;
  for (let axis = 3; axis < 6; axis++) record[axis] /= length;
  writeCross(record, 6, record, 0, record, 3);
}

function writeRanges(record: Float64Array, facets: Float64Array, stride: number, slack: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const x = record[3 * axis];
    const y = record[3 * axis + 1];
    const z = record[3 * axis + 2];
    let least = Infinity;
    let most = -Infinity;
    for (let facet = 0; facet < facets.length; facet += stride) {
      for (let at = facet; at < facet + 9; at += 3) {
        const along = x * facets[at] + y * facets[at + 1] + z * facets[at + 2];
        if (along < least) least = along;
        if (along > most) most = along;
      }
    }
    record[RANGES + 2 * axis] = least - slack;
    record[RANGES + 2 * axis + 1] = most + slack;
  }
}
