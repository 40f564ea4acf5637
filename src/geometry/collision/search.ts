import { Vector } from "../vector.js";
import type { ClosestPair, Side } from "./closest-pair.js";
import { ClosestPoint } from "./closest-point.js";
import { CONCAVE_MARGIN, canMeet, DEEPEST, hasNormal, isFacet, stands } from "./feature.js";
import { FineMeshSearch, type LeafSearch } from "./fine-mesh-search.js";
import { initialNormalCount, setInitialNormal } from "./initial-normal.js";
import { treeWithNecks } from "./neck.js";
import { trulyOverlaps } from "./overlap.js";
import { clearance, type SphereNode } from "./sphere-tree.js";
import type { SurfacePair } from "./surface-pair.js";

// Lengths here are in units of the surfaces' smaller half-width.
/** Closest points are found to this share of the bodies' size, which is close to round-off. */
const PRECISION = 1e-13;
/** Two pairs of points are one if their points, and their normals, are this close. */
const SAME_POINT = 0.02;
const SAME_NORMAL = 0.05;
/** Gaps that differ by less are equal, so that round-off decides nothing between them. */
const SAME_GAP = 1e-6;
/** Normals further apart than this are different ways out of an overlap. Each is tried with this much to spare. */
const OTHER_WAY = 0.3;
const NUDGE = 2e-3;
/** In units of the rim's radius. */
const NEAR_ON_RIM = 0.3;

const between = new Vector();
const local = new Vector();
const nudged = new Vector();

/** Whether a pair of points is that of a rim's polygon, and `exact` that of its circle on the same feature. */
function isFacetOf(exact: ClosestPair, pair: ClosestPair, side: Side, otherSide: Side): boolean {
  const { feature: rim, point } = exact[side];
  const [own, other] = [pair[side], pair[otherSide].feature];
  if (rim.role !== "rim" || !isFacet(own.feature) || exact[otherSide].feature !== other) return false;
  return !stands(own.feature, other, own.outward) && point.distanceTo(own.point) < NEAR_ON_RIM * rim.radius;
}

/** Finds where two surfaces are locally closest, by descending their trees together. */
export class ClosestPointSearch<Found extends ClosestPair> implements LeafSearch {
  /** The least gap that the last search found, or its limit. */
  gap = 0;
  private surfaces!: SurfacePair;
  private window = 0;
  private image = 0;
  private found: Found[] = [];
  private trial: Found | undefined;
  private readonly spare: Found[] = [];

  /** `FoundPair` is the class of what it finds, so that the caller may keep its own data on each pair of points. */
  constructor(
    private readonly FoundPair: new (...parts: ConstructorParameters<typeof ClosestPair>) => Found,
    readonly dimension: number,
  ) {}

  /** Returns the pairs of closest points with a gap below `window`, in an order that does not depend on round-off. */
  find(surfaces: SurfacePair, window: number, limit: number): Found[] {
    this.surfaces = surfaces;
    this.window = window;
    this.gap = Math.max(window, limit);
    this.found = [];
    const first = this.treeOf("first");
    const second = this.treeOf("second");
    const areFine = surfaces.first.surface.isFine && surfaces.second.surface.isFine;
    for (this.image = 0; this.image < surfaces.images.shifts.length; this.image++) {
      surfaces.betweenOf(between, this.image);
      if (areFine) new FineMeshSearch(surfaces, between, this).run();
      else this.descend(first, second, this.boundOf(first, second));
    }
    const found = this.found.length > 1 ? this.distinct() : this.found;
    for (const pair of found) this.gap = Math.min(pair === found[0] ? window : this.gap, pair.gap);
    return found;
  }

  /** Takes back what it found, once nothing uses that. New ones would keep the garbage collector busy. */
  recycle(pair: Found): void {
    this.spare.push(pair);
  }

  limit(): number {
    return Math.max(this.window, this.gap);
  }

  private treeOf(side: Side): SphereNode {
    const { cuts } = this.surfaces.images;
    return cuts?.side === side ? treeWithNecks(this.surfaces[side], cuts) : this.surfaces[side].surface.tree;
  }

  /** A lower bound on the gap between the features of two nodes. */
  private boundOf(first: SphereNode, second: SphereNode): number {
    const { first: one, second: other, width } = this.surfaces;
    local.copy(first.centre).transform(one.rotation).add(between).transformBack(other.rotation);
    let bound = local.distanceTo(second.centre) - first.radius - second.radius - CONCAVE_MARGIN * width;
    if (second.feature) bound = Math.max(bound, clearance(second, local) - first.radius);
    if (!first.feature || first.feature.role === "smooth") return bound;
    local.copy(second.centre).transform(other.rotation).add(between, -1).transformBack(one.rotation);
    return Math.max(bound, clearance(first, local) - second.radius);
  }

  private descend(first: SphereNode, second: SphereNode, bound: number): void {
    if (bound > this.limit()) return;
    if (first.feature && second.feature) {
      this.tryLeaves(first, second);
      return;
    }
    const splitsFirst = !first.feature && (second.feature !== undefined || first.radius >= second.radius);
    const { children } = splitsFirst ? first : second;
    const one = splitsFirst ? this.boundOf(children[0], second) : this.boundOf(first, children[0]);
    const other = splitsFirst ? this.boundOf(children[1], second) : this.boundOf(first, children[1]);
    // The nearer child goes first, so that it may rule out the other.
    for (let visit = 0, index = one <= other ? 0 : 1; visit < 2; visit++, index ^= 1) {
      if (splitsFirst) this.descend(children[index], second, index ? other : one);
      else this.descend(first, children[index], index ? other : one);
    }
  }

  tryLeaves({ feature: one, index: firstIndex }: SphereNode, { feature: other, index: secondIndex }: SphereNode): void {
    if (!one || !other || !canMeet(one, other) || !canMeet(other, one)) return;
    const { surfaces, FoundPair, dimension } = this;
    const { first, second, width } = surfaces;
    const { shifts, cuts } = surfaces.images;
    const isEndless = one.radius + other.radius === Number.POSITIVE_INFINITY;
    const deepest =
      isEndless || (one.role === "smooth" && other.role === "smooth") ? Number.POSITIVE_INFINITY : DEEPEST;
    for (let start = 0, count = initialNormalCount(one, other); start < count; start++) {
      this.trial ??=
        this.spare.pop() ??
        new FoundPair(new ClosestPoint(first, one), new ClosestPoint(second, other), shifts[0], dimension);
      const { trial } = this;
      trial.first.body = first;
      trial.second.body = second;
      trial.first.feature = one;
      trial.second.feature = other;
      trial.shift = shifts[this.image];
      if (!setInitialNormal(trial, start) || !this.converge(trial, this.limit())) continue;
      if (!hasNormal(one, other, trial.first.outward) || !hasNormal(other, one, trial.second.outward)) continue;
      // Corners and edges that have no common plane only ever come close. One that is met exactly has no normal.
      const isSharp = !one.squares && !other.squares && one.form !== "plane" && other.form !== "plane";
      const least = isSharp && (one.form === "point" || other.form === "point") ? SAME_GAP : -deepest;
      if (trial.gap < least * width || !trial.isWithinBorders(width) || (cuts && !cuts.keeps(trial, width))) continue;
      if (trial.gap < -NUDGE * width && deepest === DEEPEST && !trulyOverlaps(trial, NUDGE * width)) continue;
      this.gap = Math.min(this.gap, trial.gap);
      if (trial.gap >= this.window) continue;
      trial.order = ((firstIndex * 2 ** 22 + secondIndex) * 8 + start) * 32 + this.image;
      this.found.push(trial);
      this.trial = undefined;
    }
  }

  private converge(pair: ClosestPair, limit: number): boolean {
    const { first, second, width } = this.surfaces;
    const size = pair.betweenOf(local).length() + first.turningRadius + second.turningRadius + width;
    return pair.converge(PRECISION * size, limit);
  }

  /** Drops the pairs that others stand for. */
  private distinct(): Found[] {
    const { width, images } = this.surfaces;
    // On the seam, twins are at opposite ends of the obstacle.
    const side = images.cuts?.wholeSide ?? "first";
    const all = this.found.sort((first, second) => first.order - second.order);
    const rims = all.filter(({ first, second }) => first.feature.role === "rim" || second.feature.role === "rim");
    const kept: Found[] = [];
    for (const pair of all) {
      if (pair.gap < 0 && all.some((other) => this.isFreedBy(pair, other))) continue;
      if (rims.some((rim) => isFacetOf(rim, pair, "first", "second") || isFacetOf(rim, pair, "second", "first")))
        continue;
      const twin = kept.findIndex(
        (other) =>
          other[side].point.distanceTo(pair[side].point) < SAME_POINT * width &&
          other.normal.distanceTo(pair.normal) < SAME_NORMAL,
      );
      if (twin < 0) kept.push(pair);
      else if (pair.gap < kept[twin].gap - SAME_GAP * width) kept[twin] = pair;
    }
    return kept;
  }

  /**
   * A corner just under the top of a box is also far behind its side. That second pair is void, and is known by this:
   * moving the bodies apart along the shallower one takes it beyond the borders of its features, or out of the solids.
   */
  private isFreedBy(pair: ClosestPair, other: ClosestPair): boolean {
    const { width } = this.surfaces;
    if (other.gap < pair.gap + SAME_GAP * width || other.normal.distanceTo(pair.normal) < OTHER_WAY) return false;
    const { shift } = pair;
    pair.shift = nudged.copy(shift).add(other.normal, Math.max(0, -other.gap) + NUDGE * width);
    this.converge(pair, Number.POSITIVE_INFINITY);
    const isFreed = !pair.isWithinBorders(width) || (pair.gap < 0 && !trulyOverlaps(pair, (NUDGE * width) / 2));
    pair.shift = shift;
    this.converge(pair, Number.POSITIVE_INFINITY);
    return isFreed;
  }
}
