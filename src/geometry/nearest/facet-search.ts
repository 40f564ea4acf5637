// The search for the facet that is nearest to a point: down a box tree, nearer child first, past every box that is
// further off than the best facet so far.

import { type Facets, facetCount, readCorners } from "../shapes/facets.js";
import { type BoxTree, MAX_TREE_DEPTH } from "./box-tree.js";
import type { OrientedBoxes } from "./oriented-boxes.js";

/** Six numbers for each, as buildBoxTree takes them. */
export function facetBoxes(outline: Facets): Float64Array {
  const items = new Float64Array(6 * facetCount(outline));
  const corners = new Float64Array(9);
  for (let facet = 0; 6 * facet < items.length; facet++) {
    readCorners(outline, facet, corners);
    for (let axis = 0; axis < 3; axis++) {
      items[6 * facet + axis] = Math.min(corners[axis], corners[3 + axis], corners[6 + axis]);
      items[6 * facet + 3 + axis] = Math.max(corners[axis], corners[3 + axis], corners[6 + axis]);
    }
  }
  return items;
}

export abstract class FacetSearch {
  protected readonly boxes: Float64Array;
  protected readonly links: Int32Array;
  protected oriented: OrientedBoxes | undefined;
  protected readonly pending = new Int32Array(MAX_TREE_DEPTH + 1);
  private readonly pendingSquares = new Float64Array(MAX_TREE_DEPTH + 1);
  /** The point, and the least squared distance so far. Fractions passed between functions would be boxed. */
  protected readonly query = new Float64Array(4);

  constructor({ boxes, links }: BoxTree) {
    this.boxes = boxes;
    this.links = links;
  }

  /** Lowers query[3] if the facet at this place in the tree's order is nearer. */
  protected abstract tryFacet(place: number): void;

  /** Lowers query[3] to the squared distance from the nearest facet. */
  protected findNearest(): void {
    const { boxes, links, query, pending, pendingSquares, oriented } = this;
    pending[0] = 0;
    pendingSquares[0] = 0;
    for (let top = 0; top >= 0; top--) {
      if (pendingSquares[top] >= query[3]) continue;
      const first = links[2 * pending[top]];
      const count = links[2 * pending[top] + 1];
      for (let place = first; place < first + count; place++) this.tryFacet(place);
      if (count > 0) continue;
      let left = 0;
      let right = 0;
      for (let axis = 0, at = 6 * first; axis < 3; axis++, at++) {
        const value = query[axis];
        // |v| + v is twice the positive part of v, without a branch.
        const belowLeft = boxes[at] - value;
        const aboveLeft = value - boxes[at + 3];
        const belowRight = boxes[at + 6] - value;
        const aboveRight = value - boxes[at + 9];
        const toLeft = Math.abs(belowLeft) + belowLeft + (Math.abs(aboveLeft) + aboveLeft);
        const toRight = Math.abs(belowRight) + belowRight + (Math.abs(aboveRight) + aboveRight);
        left += 0.25 * toLeft * toLeft;
        right += 0.25 * toRight * toRight;
      }
      if (oriented) {
        pendingSquares[top + 1] = Math.max(right, pendingSquares[top]);
        pendingSquares[top] = Math.max(left, pendingSquares[top]);
        oriented.raise(pendingSquares, top, first, query);
        oriented.raise(pendingSquares, top + 1, first + 1, query);
        left = pendingSquares[top];
        right = pendingSquares[top + 1];
      }
      // The nearer child goes on top.
      const isLeftNearer = left < right;
      pending[top] = isLeftNearer ? first + 1 : first;
      pendingSquares[top++] = isLeftNearer ? right : left;
      pending[top] = isLeftNearer ? first : first + 1;
      pendingSquares[top++] = isLeftNearer ? left : right;
    }
  }

  /** Lowers query[3] if the edge from points[from] to points[to] is nearer. `offset` then gets the vector from it. */
  protected tryEdge(points: Float64Array, from: number, to: number, offset?: Float64Array): void {
    const { query } = this;
    const x = query[0] - points[from];
    const y = query[1] - points[from + 1];
    const z = query[2] - points[from + 2];
    const alongX = points[to] - points[from];
    const alongY = points[to + 1] - points[from + 1];
    const alongZ = points[to + 2] - points[from + 2];
    const projection = x * alongX + y * alongY + z * alongZ;
    const square = alongX * alongX + alongY * alongY + alongZ * alongZ;
    const share = projection <= 0 ? 0 : projection >= square ? 1 : projection / square;
    const offX = x - share * alongX;
    const offY = y - share * alongY;
    const offZ = z - share * alongZ;
    const found = offX * offX + offY * offY + offZ * offZ;
    if (!(found < query[3])) return;
    query[3] = found;
    if (!offset) return;
    offset[0] = offX;
    offset[1] = offY;
    offset[2] = offZ;
  }
}
