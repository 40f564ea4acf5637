// The exact signed distance from a polygon or a mesh. Its size is that to the nearest facet. Its sign comes from the
// facets that a ray along x crosses, which slivers and sharp corners cannot upset as they do the nearest normal.

import { areaOf, facetCount, readCorners, SMALL_MESH } from "../shapes/facets.js";
import type { Faceted } from "../shapes/shape.js";
import { writeCross } from "../vector.js";
import { buildBoxTree } from "./box-tree.js";
import { FacetSearch, facetBoxes } from "./facet-search.js";
import { fitLoosely, OrientedBoxes } from "./oriented-boxes.js";

/** A facet's record: three corners, the unit normal, and for each edge a direction in its plane that points away. */
const [NORMAL, SIDES, STRIDE] = [9, 12, 21];

function recordsOf(outline: Faceted, order: Int32Array): Float64Array {
  const records = new Float64Array(STRIDE * order.length);
  const record = new Float64Array(STRIDE);
  // The three edges, and the last one reversed.
  const edges = new Float64Array(12);
  const lengthAt = (values: Float64Array, at: number): number =>
    Math.sqrt(values[at] * values[at] + values[at + 1] * values[at + 1] + values[at + 2] * values[at + 2]);
  for (let place = 0; place < order.length; place++) {
    readCorners(outline, order[place], record);
    for (let at = 0; at < 9; at++) edges[at] = record[(at + 3) % 9] - record[at];
    for (let axis = 0; axis < 3; axis++) edges[9 + axis] = record[6 + axis] - record[axis];
    writeCross(record, NORMAL, edges, 0, edges, 9);
    const area = lengthAt(record, NORMAL);
    const longest = Math.max(lengthAt(edges, 0), lengthAt(edges, 3), lengthAt(edges, 6));
    // The normal of a sliver is noise. With none, it counts as its three edges.
    const factor = area <= 1e-9 * (longest * longest) ? 0 : 1 / area;
    for (let axis = 0; axis < 3; axis++) record[NORMAL + axis] *= factor;
    for (let edge = 0; edge < 9; edge += 3) writeCross(record, SIDES + edge, edges, edge, record, NORMAL);
    records.set(record, STRIDE * place);
  }
  return records;
}

/** A query allocates nothing, and its result does not depend on earlier ones. */
export class FacetDistance extends FacetSearch {
  private readonly facets: Float64Array;
  private readonly isPlanar: boolean;

  constructor(outline: Faceted) {
    const items = facetBoxes(outline);
    const tree = buildBoxTree(items);
    super(tree);
    this.isPlanar = outline.kind === "polygon";
    this.facets = recordsOf(outline, tree.order);
    const isLarge = !this.isPlanar && facetCount(outline) > SMALL_MESH;
    if (isLarge && fitLoosely(items, areaOf(outline))) this.oriented = new OrientedBoxes(tree, this.facets, STRIDE);
  }

  at(x: number, y: number, z: number): number {
    const { query } = this;
    query[0] = x;
    query[1] = y;
    query[2] = this.isPlanar ? 0 : z;
    query[3] = Infinity;
    this.findNearest();
    return (this.winding() > 0 ? -1 : 1) * Math.sqrt(query[3]);
  }

  protected tryFacet(place: number): void {
    const { facets, query } = this;
    const at = STRIDE * place;
    const height =
      (query[0] - facets[at]) * facets[at + NORMAL] +
      (query[1] - facets[at + 1]) * facets[at + NORMAL + 1] +
      (query[2] - facets[at + 2]) * facets[at + NORMAL + 2];
    if (height * height >= query[3]) return;
    let isOverFace = true;
    for (let edge = 0; edge < (this.isPlanar ? 3 : 9); edge += 3) {
      const from = at + edge;
      const x = query[0] - facets[from];
      const y = query[1] - facets[from + 1];
      const z = query[2] - facets[from + 2];
      if (x * facets[from + SIDES] + y * facets[from + SIDES + 1] + z * facets[from + SIDES + 2] < 0) continue;
      isOverFace = false;
      this.tryEdge(facets, from, edge === 6 ? at : from + 3);
    }
    if (isOverFace) query[3] = height * height;
  }

  /** Facets through which the ray leaves the solid, less those through which it enters. */
  private winding(): number {
    const { boxes, links, query, pending } = this;
    let winding = 0;
    pending[0] = 0;
    for (let top = 0; top >= 0; top--) {
      const box = 6 * pending[top];
      if (query[1] < boxes[box + 1] || query[1] > boxes[box + 4] || query[0] > boxes[box + 3]) continue;
      if (query[2] < boxes[box + 2] || query[2] > boxes[box + 5] || this.oriented?.isMissed(pending[top], query))
        continue;
      const first = links[2 * pending[top]];
      const count = links[2 * pending[top] + 1];
      for (let at = STRIDE * first; at < STRIDE * (first + count); at += STRIDE) {
        winding += this.isPlanar ? this.edgeCrossing(at, at + 3, 0) : this.triangleCrossing(at);
      }
      if (count > 0) continue;
      pending[top++] = first;
      pending[top++] = first + 1;
    }
    return winding;
  }

  /**
   * ±1 if an edge, seen in the plane of `axis` and the next one, passes the point on the high side of `axis`.
   * The reverse edge gives exactly the opposite, so no ray slips between two facets or counts both.
   */
  private edgeCrossing(from: number, to: number, axis: number): number {
    const { facets, query } = this;
    const fromUp = facets[from + axis + 1] - query[axis + 1];
    const toUp = facets[to + axis + 1] - query[axis + 1];
    if (fromUp > 0 === toUp > 0) return 0;
    const turn = (facets[from + axis] - query[axis]) * toUp - fromUp * (facets[to + axis] - query[axis]);
    if (toUp > 0) return turn > 0 ? 1 : 0;
    return turn < 0 ? -1 : 0;
  }

  private triangleCrossing(at: number): number {
    const { facets, query } = this;
    const facing =
      this.edgeCrossing(at, at + 3, 1) + this.edgeCrossing(at + 3, at + 6, 1) + this.edgeCrossing(at + 6, at, 1);
    if (facing === 0) return 0;
    // The hit lies ahead by the mean of the corners' x, each weighted by the area opposite it as seen along the ray.
    let ahead = 0;
    for (let corner = 0; corner < 9; corner += 3) {
      const next = at + ((corner + 3) % 9);
      const last = at + ((corner + 6) % 9);
      const area =
        (facets[next + 1] - query[1]) * (facets[last + 2] - query[2]) -
        (facets[next + 2] - query[2]) * (facets[last + 1] - query[1]);
      ahead += Math.abs(area) * (facets[at + corner] - query[0]);
    }
    return ahead > 0 ? facing : 0;
  }
}
