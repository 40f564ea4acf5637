import { Touch } from "../../physics/contact/shapes/contact-point.js";
import { Vector } from "../vector.js";
import { CONCAVE_MARGIN, Witness } from "./closest-point.js";
import { canMeet, hasNormal, isFacet, stands } from "./feature.js";
import { Sweep } from "./fine-mesh-search.js";
import { guessCount, guessNormal } from "./initial-normal.js";
import { trulyOverlaps } from "./overlap.js";
import { clearance, type Node } from "./sphere-tree.js";
import type { Placed } from "./surface.js";

// Lengths here are in units of the pair's smaller half-width.
/** Nearest points are found to this share of the bodies' size, which is close to round-off. */
const PRECISION = 1e-13;
/** Features that seem to overlap by more than this are on the far sides of the bodies. */
const DEEPEST = 0.25;
/** Touches are one if their points, and their normals, are this close. */
const SAME_POINT = 0.02;
const SAME_NORMAL = 0.05;
/** Gaps that differ by less are equal, so that round-off decides nothing between them. */
const SAME_GAP = 1e-6;
/** Normals further apart than this are different ways out of an overlap. Each is tried with this much to spare. */
const OTHER_WAY = 0.3;
const NUDGE = 2e-3;
/** In units of the rim's radius. */
const NEAR_ON_RIM = 0.3;

const centre = new Vector();
const local = new Vector();
const nudged = new Vector();

export type Side = "first" | "second";

/** Whether a touch is that of a rim's polygon, and `exact` that of its circle on the same feature. */
function isFacetOf(exact: Touch, touch: Touch, side: Side, otherSide: Side): boolean {
  const { feature: rim, point } = exact[side];
  const [own, other] = [touch[side], touch[otherSide].feature];
  if (rim.role !== "rim" || !isFacet(own.feature) || exact[otherSide].feature !== other) return false;
  return !stands(own.feature, other, own.outward) && point.distanceTo(own.point) < NEAR_ON_RIM * rim.radius;
}

/** Two surfaces that may touch. */
export interface Meeting {
  first: Placed;
  second: Placed;
  /** Added to the difference of the positions: one for each periodic image that takes part. */
  shifts: Vector[];
  /** The smaller half-width. */
  width: number;
  /** False for a touch on a part of an obstacle that the box cuts off. */
  keeps: ((touch: Touch) => boolean) | undefined;
}

/** Finds where two surfaces are locally nearest, by descending their trees together. */
export class Search {
  /** The least gap that the last search found, or its limit. */
  gap = 0;
  private meeting!: Meeting;
  private window = 0;
  private image = 0;
  private touches: Touch[] = [];
  private trial: Touch | undefined;
  private readonly searcher = {
    deepest: DEEPEST,
    limit: (): number => Math.max(this.window, this.gap),
    tryLeaves: (first: Node, second: Node): void => this.tryLeaves(first, second),
  };

  constructor(private readonly dimension: number) {}

  /** Returns the touches with a gap below `window`, in an order that does not depend on round-off. */
  find(meeting: Meeting, window: number, limit: number): Touch[] {
    this.meeting = meeting;
    this.window = window;
    this.gap = Math.max(window, limit);
    this.touches = [];
    const [first, second] = [meeting.first.surface.tree, meeting.second.surface.tree];
    const areFine = meeting.first.surface.isFine && meeting.second.surface.isFine;
    for (this.image = 0; this.image < meeting.shifts.length; this.image++) {
      if (areFine) new Sweep(meeting, meeting.shifts[this.image], this.searcher).run();
      else this.descend(first, second, this.boundOf(first, second));
    }
    const touches = this.touches.length > 1 ? this.distinct() : this.touches;
    for (const touch of touches) {
      this.gap = Math.min(touch === touches[0] ? window : this.gap, touch.gap);
      touch.setArms();
      touch.anchor.copy(touch.firstArm);
    }
    return touches;
  }

  /** A lower bound on the gap between the features of two nodes. */
  private boundOf(first: Node, second: Node): number {
    const { first: one, second: other, shifts, width } = this.meeting;
    centre.difference(one.position, other.position).add(shifts[this.image]);
    local.copy(first.centre).transform(one.rotation).add(centre).transformBack(other.rotation);
    let bound = local.distanceTo(second.centre) - first.radius - second.radius - CONCAVE_MARGIN * width;
    if (second.feature) bound = Math.max(bound, clearance(second, local) - first.radius);
    if (!first.feature || first.feature.role === "smooth") return bound;
    local.copy(second.centre).transform(other.rotation).add(centre, -1).transformBack(one.rotation);
    return Math.max(bound, clearance(first, local) - second.radius);
  }

  private descend(first: Node, second: Node, bound: number): void {
    if (bound > Math.max(this.window, this.gap)) return;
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

  private tryLeaves({ feature: one, index: firstIndex }: Node, { feature: other, index: secondIndex }: Node): void {
    if (!one || !other || !canMeet(one, other) || !canMeet(other, one)) return;
    const { first, second, shifts, width, keeps } = this.meeting;
    const isEndless = one.radius + other.radius === Number.POSITIVE_INFINITY;
    const deepest =
      isEndless || (one.role === "smooth" && other.role === "smooth") ? Number.POSITIVE_INFINITY : DEEPEST;
    for (let guess = 0, count = guessCount(one, other); guess < count; guess++) {
      this.trial ??= new Touch(new Witness(first, one), new Witness(second, other), shifts[0], this.dimension);
      const { trial } = this;
      trial.first.body = first;
      trial.second.body = second;
      trial.first.feature = one;
      trial.second.feature = other;
      trial.shift = shifts[this.image];
      if (!guessNormal(trial, guess) || !this.settle(trial, Math.max(this.window, this.gap))) continue;
      if (!hasNormal(one, other, trial.first.outward) || !hasNormal(other, one, trial.second.outward)) continue;
      // Corners and edges that have no common plane only ever come close. One that is met exactly has no normal.
      const isSharp = !one.squares && !other.squares && one.form !== "plane" && other.form !== "plane";
      const least = isSharp && (one.form === "point" || other.form === "point") ? SAME_GAP : -deepest;
      if (trial.gap < least * width || !trial.isWithinBorders(width) || (keeps && !keeps(trial))) continue;
      if (trial.gap < -NUDGE * width && deepest === DEEPEST && !trulyOverlaps(trial, NUDGE * width)) continue;
      this.gap = Math.min(this.gap, trial.gap);
      if (trial.gap >= this.window) continue;
      trial.order = ((firstIndex * 2 ** 22 + secondIndex) * 8 + guess) * 32 + this.image;
      this.touches.push(trial);
      this.trial = undefined;
    }
  }

  private settle(touch: Touch, limit: number): boolean {
    const { first, second, width } = this.meeting;
    return touch.settle(PRECISION * (touch.betweenOf(local).length() + first.sweep + second.sweep + width), limit);
  }

  /** Drops the touches that others stand for. */
  private distinct(): Touch[] {
    const { width } = this.meeting;
    const all = this.touches.sort((first, second) => first.order - second.order);
    const rims = all.filter(({ first, second }) => first.feature.role === "rim" || second.feature.role === "rim");
    const kept: Touch[] = [];
    for (const touch of all) {
      if (touch.gap < 0 && all.some((other) => this.isFreedBy(touch, other))) continue;
      if (rims.some((rim) => isFacetOf(rim, touch, "first", "second") || isFacetOf(rim, touch, "second", "first")))
        continue;
      const twin = kept.findIndex(
        (other) =>
          other.first.point.distanceTo(touch.first.point) < SAME_POINT * width &&
          other.normal.distanceTo(touch.normal) < SAME_NORMAL,
      );
      if (twin < 0) kept.push(touch);
      else if (touch.gap < kept[twin].gap - SAME_GAP * width) kept[twin] = touch;
    }
    return kept;
  }

  /**
   * A corner just under the top of a box is also far behind its side. That second touch is void, and is known by this:
   * moving the bodies apart along the shallower one takes it beyond the borders of its features, or out of the solids.
   */
  private isFreedBy(touch: Touch, other: Touch): boolean {
    const { width } = this.meeting;
    if (other.gap < touch.gap + SAME_GAP * width || other.normal.distanceTo(touch.normal) < OTHER_WAY) return false;
    const { shift } = touch;
    touch.shift = nudged.copy(shift).add(other.normal, Math.max(0, -other.gap) + NUDGE * width);
    this.settle(touch, Number.POSITIVE_INFINITY);
    const isFreed = !touch.isWithinBorders(width) || (touch.gap < 0 && !trulyOverlaps(touch, (NUDGE * width) / 2));
    touch.shift = shift;
    this.settle(touch, Number.POSITIVE_INFINITY);
    return isFreed;
  }
}
