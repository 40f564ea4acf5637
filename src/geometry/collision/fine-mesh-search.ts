// A corner, an edge or a face touches only what lies along one of its normals. Between two fine meshes, that rules out
// nearly all of the pairs of features that are close enough.

import { Vector } from "../vector.js";
import type { Side } from "./closest-pair.js";
import { CONCAVE_MARGIN, CONVEX_MARGIN, DEEPEST, type Feature, TILT } from "./feature.js";
import type { SphereNode } from "./sphere-tree.js";
import type { SurfacePair } from "./surface-pair.js";

const OTHER = { first: "second", second: "first" } as const;

const centre = new Vector();
const offset = new Vector();

/** What measures the pairs of features that are not ruled out. */
export interface LeafSearch {
  /** The widest gap that still counts. */
  limit(): number;
  tryLeaves(first: SphereNode, second: SphereNode): void;
}

/** Goes through those features of the smaller mesh that are near the other, and pairs each with what it faces. */
export class FineMeshSearch {
  /** `between` is the first body's position, from the second's. */
  constructor(
    private readonly surfaces: SurfacePair,
    private readonly between: Vector,
    private readonly search: LeafSearch,
  ) {}

  run(): void {
    const { first, second } = this.surfaces;
    const smaller = first.surface.tree.radius <= second.surface.tree.radius ? "first" : "second";
    this.visit(this.surfaces[smaller].surface.tree, smaller);
  }

  /** Takes a point from the axes of one body to those of the other. */
  private carry(point: Vector, from: Side): Vector {
    const { first, second } = this.surfaces;
    if (from === "first") return point.transform(first.rotation).add(this.between).transformBack(second.rotation);
    return point.transform(second.rotation).add(this.between, -1).transformBack(first.rotation);
  }

  /** The nearer child goes first, so that it may rule out the other. */
  private visit(node: SphereNode, side: Side): void {
    if (node.feature) {
      this.pair(node, side, this.surfaces[OTHER[side]].surface.tree);
      return;
    }
    const { children } = node;
    const bounds = [this.clearanceOf(children[0], side), this.clearanceOf(children[1], side)];
    for (let visit = 0, index = bounds[0] <= bounds[1] ? 0 : 1; visit < 2; visit++, index ^= 1)
      if (bounds[index] <= this.search.limit()) this.visit(children[index], side);
  }

  /** A lower bound on the gap between a node's features and the other body. */
  private clearanceOf(node: SphereNode, side: Side): number {
    const { tree, distance } = this.surfaces[OTHER[side]].surface;
    const { x, y, z } = this.carry(centre.copy(node.centre), side);
    const reach = node.radius + CONCAVE_MARGIN * this.surfaces.width;
    const rough = centre.distanceTo(tree.centre) - tree.radius - reach;
    return node.feature || rough > this.search.limit() ? rough : distance(x, y, z) - reach;
  }

  private pair(leaf: SphereNode, side: Side, node: SphereNode): void {
    const { surfaces, search } = this;
    this.carry(centre.copy(node.centre), OTHER[side]);
    const bound = centre.distanceTo(leaf.centre) - leaf.radius - node.radius - CONCAVE_MARGIN * surfaces.width;
    if (bound > search.limit() || !this.mayFace(leaf.feature as Feature, node)) return;
    if (!node.feature) for (const child of node.children) this.pair(leaf, side, child);
    else if (side === "first") search.tryLeaves(leaf, node);
    else search.tryLeaves(node, leaf);
  }

  /**
   * False if no point p + gap · n, with p on the feature and n one of its normals, can be in a node of the other body.
   * The node is at `centre` in the feature's axes. The gaps that count lie from −depth to the search's limit.
   */
  private mayFace(feature: Feature, { radius }: SphereNode): boolean {
    const { width } = this.surfaces;
    const depth = DEEPEST * width;
    // Only a corner meets faces, whose points may lie well beyond their borders.
    const reach = radius + (feature.form === "point" ? CONCAVE_MARGIN : CONVEX_MARGIN) * width;
    for (const { direction, offset: end, isConcave } of feature.borders) {
      if (direction.dot(centre) - end > reach + (isConcave ? CONCAVE_MARGIN : CONVEX_MARGIN) * width) return false;
    }
    const distance = offset.difference(centre, feature.centre).length();
    if (feature.form === "plane") return feature.direction.dot(offset) + reach >= -depth;
    let isAhead = true;
    let isBehind = distance - reach - feature.radius <= depth;
    const most = TILT * Math.min(this.search.limit(), distance + reach);
    const least = -TILT * depth;
    for (const each of feature.limits) {
      const along = each.dot(offset);
      if (along - reach > most) isAhead = false;
      if (along + reach < least) isBehind = false;
    }
    return isAhead || isBehind;
  }
}
