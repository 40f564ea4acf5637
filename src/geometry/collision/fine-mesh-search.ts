import { Vector } from "../vector.js";
import { CONCAVE_MARGIN } from "./closest-point.js";
import { faces, type Target } from "./facing.js";
import type { Feature } from "./feature.js";
import type { Meeting, Side } from "./search.js";
import type { Node } from "./sphere-tree.js";

const OTHER = { first: "second", second: "first" } as const;

const centre = new Vector();
const local = new Vector();

interface Searcher {
  /** The deepest overlap that counts, over the pair's smaller half-width, and the widest gap that still does. */
  deepest: number;
  limit(): number;
  tryLeaves(first: Node, second: Node): void;
}

/** For two fine meshes: goes through those features of the smaller that are near the other, and pairs each with what it faces. */
export class Sweep {
  private readonly target: Target = { centre: new Vector(), radius: 0, depth: 0, limit: 0, width: 0 };

  constructor(
    private readonly meeting: Meeting,
    private readonly shift: Vector,
    private readonly searcher: Searcher,
  ) {}

  run(): void {
    const { first, second } = this.meeting;
    const smaller = first.surface.tree.radius <= second.surface.tree.radius ? "first" : "second";
    this.visit(this.meeting[smaller].surface.tree, smaller);
  }

  /** Takes a point from the axes of one body to those of the other. */
  private carry(point: Vector, from: Side): Vector {
    const { first, second } = this.meeting;
    const own = from === "first" ? first : second;
    const other = from === "first" ? second : first;
    centre.difference(first.position, second.position).add(this.shift);
    return point
      .transform(own.rotation)
      .add(centre, from === "first" ? 1 : -1)
      .transformBack(other.rotation);
  }

  /** The nearer child goes first, so that it may rule out the other. */
  private visit(node: Node, side: Side): void {
    if (node.feature) {
      this.pair(node, side, this.meeting[OTHER[side]].surface.tree);
      return;
    }
    const { children } = node;
    const bounds = [this.clearanceOf(children[0], side), this.clearanceOf(children[1], side)];
    for (let visit = 0, index = bounds[0] <= bounds[1] ? 0 : 1; visit < 2; visit++, index ^= 1)
      if (bounds[index] <= this.searcher.limit()) this.visit(children[index], side);
  }

  /** A lower bound on the gap between a node's features and the other body. */
  private clearanceOf(node: Node, side: Side): number {
    const { tree, distance } = this.meeting[OTHER[side]].surface;
    const { x, y, z } = this.carry(local.copy(node.centre), side);
    const reach = node.radius + CONCAVE_MARGIN * this.meeting.width;
    const rough = local.distanceTo(tree.centre) - tree.radius - reach;
    return node.feature || rough > this.searcher.limit() ? rough : distance(x, y, z) - reach;
  }

  private pair(leaf: Node, side: Side, node: Node): void {
    const { target } = this;
    const { width } = this.meeting;
    const feature = leaf.feature as Feature;
    this.carry(target.centre.copy(node.centre), OTHER[side]);
    target.radius = node.radius;
    target.width = width;
    target.depth = this.searcher.deepest * width;
    target.limit = this.searcher.limit();
    const bound = target.centre.distanceTo(leaf.centre) - leaf.radius - node.radius - CONCAVE_MARGIN * width;
    if (bound > target.limit || !faces(feature, target)) return;
    if (!node.feature) for (const child of node.children) this.pair(leaf, side, child);
    else if (side === "first") this.searcher.tryLeaves(leaf, node);
    else this.searcher.tryLeaves(node, leaf);
  }
}
