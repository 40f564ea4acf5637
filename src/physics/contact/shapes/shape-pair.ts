import type { Meeting, Search } from "../../../geometry/collision/search.js";
import type { Placed } from "../../../geometry/collision/surface.js";
import { Vector } from "../../../geometry/vector.js";
import { cube, square } from "../../../math/arithmetic.js";
import { Member } from "../contact-body.js";
import type { FilmSite } from "../films/flat.js";
import type { EncounterFilm } from "../films/shape-film.js";
import type { Touch } from "./contact-point.js";
import { addPoints, History, inheritPoints } from "./history.js";

// Lengths here are in units of the pair's smaller half-width.
/** Touches are searched for anew once the surfaces have moved this far against each other. */
const TRAVEL = 0.02;
/** Or once a touch has slid this much further. History passes to a touch within the same distance. */
const SLIDE = 0.1;
/** Between searches, touches are kept this close to the nearest points. The gap's error is the square of it. */
const FOLLOWING = 2e-4;
/** While only a film acts, this share of the gap is close enough. */
const COASTING = 0.1;
/** Level touches share the stiffness of this many springs, so that a face of many corners is as stable as an edge. */
const SPRINGS = 2;
/** They share one repulsion, which may grow to this many as a tilted face comes to lie flat. */
const CUSHIONS = 4;

const scratch = new Vector();

/** What all encounters have in common. */
export interface Rules {
  search: Search;
  dimension: number;
  /** That of the contact law. */
  range: number;
  /** Wider gaps are not measured. */
  reach: number;
}

/** Two near bodies, one at least with a shape, or a shape and a wall. Masses and forces are over the fluid's density. */
export class Encounter implements Meeting {
  readonly width: number;
  touches: Touch[] = [];
  /** The least gap. While there are no touches, it is that of the last search. */
  gap = 0;
  /** The offsets of the two Member records. */
  firstMember = 0;
  secondMember = 0;
  /** The reduced mass, shells included. */
  mass = 0;
  friction = 0;
  film: EncounterFilm | undefined;
  /** Present if one of the two is an obstacle that spans the box. */
  spanning: FilmSite["spanning"];
  /** The share of a whole spring, and of the whole repulsion, that each touch has. */
  share = 1;
  cushionShare = 1;
  /** The overlap that the springs do not feel, because a search found it there without work having been done. */
  slack = 0;
  /** On the first body since the start of the stage. It is summed only at a wall. */
  readonly impulse = new Vector();
  /** How far the surfaces may have moved against each other since the last search, and how far that search holds. */
  private travel = 0;
  private allowance = 0;
  private coastsUntil = 0;

  /** A wall's id is −1 − face. */
  constructor(
    private readonly rules: Rules,
    readonly firstId: number,
    readonly secondId: number,
    readonly first: Placed,
    readonly second: Placed,
    readonly shifts: Vector[],
    readonly keeps: Meeting["keeps"],
  ) {
    this.width = Math.min(first.surface.halfWidth, second.surface.halfWidth);
  }

  /** Finds the touches that can matter before the next search: any within `window`, and any `stride` could close. */
  find(window: number, stride: number): void {
    const { search, range, reach } = this.rules;
    const least = TRAVEL * this.width + 2 * stride;
    this.touches = search.find(this, Math.max(window, range + least + TRAVEL * this.width), reach);
    this.gap = search.gap;
    this.travel = 0;
    this.allowance = Math.max(least, this.gap - range);
    this.allowCoasting();
  }

  /** Readies new touches for sub-steps. Whatever has changed since `history`, they hold no more energy than it did. */
  resume(members: Float64Array, history: readonly number[] | undefined): void {
    const { touches, width, firstMember, secondMember } = this;
    let level = 0;
    let cushion = 0;
    for (const touch of touches) {
      touch.weigh(members, firstMember + Member.mobility, secondMember + Member.mobility, this.rules.dimension);
      level += Math.max(0, 1 - (touch.gap - this.gap) / (TRAVEL * width));
      cushion += cube(this.depthOf(touch));
    }
    this.share = Math.min(1, SPRINGS / level);
    const held = history?.[History.cushion] ?? 0;
    this.cushionShare = held > 0 && cushion > 0 ? Math.min(held / cushion, CUSHIONS / level) : 1 / level;
    this.slack = history ? this.slackFor(history[History.springs]) : 0;
    if (history) inheritPoints(history, touches, SLIDE * width);
  }

  /** The history at the present positions, with this share of the slack given up. */
  history(recovery: number): number[] {
    const { touches, first, second } = this;
    let springs = 0;
    let cushion = 0;
    this.track();
    for (const touch of touches) {
      springs += this.share * touch.mass * square(Math.min(0, touch.gap + (1 - recovery) * this.slack));
      cushion += this.cushionShare * cube(this.depthOf(touch));
    }
    const { x, y, z } = scratch.difference(first.position, second.position).add(this.shifts[0]);
    return addPoints([this.firstId, this.secondId, x, y, z, springs, cushion, 0], touches);
  }

  /** Brings the touches up to date after a drift of `elapsed`, for a sub-step of length dt. */
  follow(members: Float64Array, elapsed: number, dt: number): void {
    const speed = this.speedOf(members);
    this.travel += elapsed * speed;
    const mayCoast = this.travel < this.coastsUntil;
    if (this.travel + dt * speed > this.allowance || !(mayCoast || this.track())) {
      const history = this.history(0);
      this.find(this.film?.rule.range ?? 0, dt * speed);
      this.resume(members, history);
    } else if (mayCoast) {
      this.coast(members, elapsed);
      return;
    }
    for (const touch of this.touches) touch.opening = this.openingAt(members, touch);
  }

  /** The touch with the least gap. There must be one. */
  nearest(): Touch {
    return this.touches.reduce((least, touch) => (touch.gap < least.gap ? touch : least));
  }

  /** Whether one body's position lies inside the other, where a search may find no overlap. */
  isBuried(): boolean {
    const isInside = (body: Placed, other: Placed, sign: number): boolean => {
      const { x, y, z } = this.touches[0].betweenOf(scratch).scale(sign).transformBack(other.rotation);
      return body.surface.distance(0, 0, 0) < 0 && other.surface.distance(x, y, z) < 0;
    };
    return isInside(this.first, this.second, 1) || isInside(this.second, this.first, -1);
  }

  openingAt(members: Float64Array, touch: Touch): number {
    const first = touch.firstRate(members, this.firstMember + Member.velocity);
    return first - touch.secondRate(members, this.secondMember + Member.velocity);
  }

  /** How far a touch is into the repulsion's range, from 0 to 1. */
  depthOf({ gap }: Touch): number {
    const { range } = this.rules;
    return range > 0 && gap < range ? Math.min(1, 1 - gap / range) : 0;
  }

  /** Adds a force at a touch on the first body, and the opposite force on the second, for a sub-step of length dt. */
  push(members: Float64Array, touch: Touch, force: Vector, dt: number): void {
    const first = this.firstMember + Member.force;
    const second = this.secondMember + Member.force;
    force.addTo(members, first, 1);
    force.addTo(members, second, -1);
    scratch.cross(touch.firstArm, force).addTo(members, first + 3, 1);
    scratch.cross(touch.secondArm, force).addTo(members, second + 3, -1);
    if (this.secondId < 0) this.impulse.add(force, dt);
  }

  pushAlongNormal(members: Float64Array, touch: Touch, force: number, dt: number): void {
    const first = this.firstMember + Member.force;
    const second = this.secondMember + Member.force;
    touch.normal.addTo(members, first, force);
    touch.normal.addTo(members, second, -force);
    touch.firstLever.addTo(members, first + 3, force);
    touch.secondLever.addTo(members, second + 3, -force);
    if (this.secondId < 0) this.impulse.add(touch.normal, dt * force);
  }

  /** Gives the bodies equal and opposite impulses along a touch's normal. */
  strike(members: Float64Array, touch: Touch, impulse: number): void {
    const { firstMember: first, secondMember: second } = this;
    for (let row = 0; row < 6; row++) {
      members[first + Member.velocity + row] += impulse * touch.firstRate(members, first + Member.mobility + 6 * row);
      members[second + Member.velocity + row] -=
        impulse * touch.secondRate(members, second + Member.mobility + 6 * row);
    }
    if (this.secondId < 0) this.impulse.add(touch.normal, impulse);
  }

  /** A bound on the speed of the surfaces against each other. Along a wall, motion changes nothing. */
  private speedOf(members: Float64Array): number {
    const { first, second, secondId } = this;
    const one = this.firstMember + Member.velocity;
    const other = this.secondMember + Member.velocity;
    if (secondId < 0) return Math.abs(members[one + ((-1 - secondId) >> 1)]) + first.speed;
    const x = members[one] - members[other];
    const y = members[one + 1] - members[other + 1];
    const z = members[one + 2] - members[other + 2];
    return Math.sqrt(x * x + y * y + z * z) + first.speed + second.speed;
  }

  /** Over a very short travel, the gaps change at their opening rates and the normals not at all. */
  private coast(members: Float64Array, elapsed: number): void {
    const { touches } = this;
    for (let index = 0; index < touches.length; index++) {
      const touch = touches[index];
      touch.setSecondArm();
      touch.opening = this.openingAt(members, touch);
      touch.gap += elapsed * touch.opening;
      if (index === 0 || touch.gap < this.gap) this.gap = touch.gap;
    }
  }

  private allowCoasting(): void {
    this.coastsUntil = this.travel + Math.max(FOLLOWING * this.width, COASTING * (this.gap - this.rules.range));
  }

  /** Moves the touches along their features. Returns false if one is lost. */
  private track(): boolean {
    const { touches, width } = this;
    let holds = true;
    for (const touch of touches) {
      if (!touch.settle(FOLLOWING * width)) holds = false;
      touch.setArms();
      if (touch.firstArm.distanceTo(touch.anchor) > SLIDE * width + this.travel) holds = false;
      if (touch.gap < TRAVEL * width && !touch.isWithinBorders(width)) holds = false;
      if (touch === touches[0] || touch.gap < this.gap) this.gap = touch.gap;
    }
    this.allowCoasting();
    return holds;
  }

  /** The least slack that keeps Σ m δ² within `energy`. The root of that sum is convex, so Newton's method rises to it. */
  private slackFor(energy: number): number {
    if (energy === 0) return Math.max(0, -this.gap);
    let slack = 0;
    for (let pass = 0; pass < 8; pass++) {
      let sum = 0;
      let slope = 0;
      for (const { gap, mass } of this.touches) {
        const overlap = Math.max(0, -gap - slack);
        sum += this.share * mass * overlap * overlap;
        slope += this.share * mass * overlap;
      }
      if (sum <= energy) break;
      slack += (sum - Math.sqrt(sum * energy)) / slope;
    }
    return slack;
  }
}
