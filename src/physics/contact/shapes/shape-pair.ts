import type { Images } from "../../../geometry/collision/periodic-cuts.js";
import type { ClosestPointSearch } from "../../../geometry/collision/search.js";
import type { PlacedSurface } from "../../../geometry/collision/surface.js";
import { SurfacePair } from "../../../geometry/collision/surface-pair.js";
import { Vector } from "../../../geometry/vector.js";
import { cube, square } from "../../../math/arithmetic.js";
import { ContactBody } from "../contact-body.js";
import type { Dashpots } from "../films/dashpots.js";
import type { FilmRule } from "../films/rules.js";
import type { ContactPoint } from "./contact-point.js";
import { addPoints, History, inheritPoints } from "./history.js";

// Lengths here are in units of the pair's smaller half-width.
/** Contact points are searched for anew once the surfaces have moved this far against each other. */
const TRAVEL = 0.02;
/** Or once a point has slid this much further. History passes to a point within the same distance. */
const SLIDE = 0.1;
/** Between searches, contact points are kept this near to the closest points. The gap's error is the square of it. */
const FOLLOWING = 2e-4;
/** While only a film acts, this share of the gap is close enough. */
const EXTRAPOLATION = 0.1;
/** Level points share the stiffness of this many springs, so that a face of many corners is as stable as an edge. */
const SPRINGS = 2;
/** They share one repulsion, which may grow to this many as a tilted face comes to lie flat. */
const REPULSIONS = 4;

const scratch = new Vector();

/** What all pairs with a shape have in common. */
export interface SearchRules {
  search: ClosestPointSearch<ContactPoint>;
  /** That of the contact law. */
  range: number;
  /** Wider gaps are not measured. */
  reach: number;
}

/** What the sub-steps know of the film of a pair with a shape. */
export interface ShapePairFilm {
  readonly rule: FilmRule;
  /** Adds its squeezing at the present points, for a sub-step of length dt. */
  addSubStep(target: Dashpots, dt: number): void;
  /** The least gap that it sees, if until the next search its points' `leading` and `weaker` give all its squeezing. */
  steadyRoughness?(): number | undefined;
}

/** A bound on the speed of two ContactBody records' surfaces against each other. Along a wall, motion changes nothing. */
export function surfaceSpeed(bodies: Float64Array, first: number, second: number): number {
  const one = first + ContactBody.velocity;
  const other = second + ContactBody.velocity;
  const secondId = bodies[second + ContactBody.id] | 0;
  const turning = bodies[first + ContactBody.turningSpeed];
  if (secondId < 0) return Math.abs(bodies[one + ((-1 - secondId) >> 1)]) + turning;
  const x = bodies[one] - bodies[other];
  const y = bodies[one + 1] - bodies[other + 1];
  const z = bodies[one + 2] - bodies[other + 2];
  return Math.sqrt(x * x + y * y + z * z) + turning + bodies[second + ContactBody.turningSpeed];
}

/** Two near bodies, one at least with a shape, or a shape and a wall. Masses and forces are over the fluid's density. */
export class ShapePair extends SurfacePair {
  points: ContactPoint[] = [];
  /** The least gap. While there are no points, it is that of the last search. */
  gap = 0;
  /** The offsets of the two ContactBody records. */
  firstBody = 0;
  secondBody = 0;
  /** The reduced mass, shells included. */
  mass = 0;
  friction = 0;
  film: ShapePairFilm | undefined;
  /** The share of a whole spring, and of the whole repulsion, that each point has. */
  share = 1;
  repulsionShare = 1;
  /** The overlap that the springs do not feel, because a search found it there without work having been done. */
  slack = 0;
  /** On the first body since the start of the stage. It is summed only at a wall. */
  readonly impulse = new Vector();
  /** How far the surfaces may have moved against each other since the last search, and how far that search holds. */
  travel = 0;
  allowance = 0;
  extrapolatesUntil = 0;
  /** While CoastingPairs has it, its gap, travel and point are out of date, and the point is clear of contact. */
  isCoasting = false;

  /** A wall's id is −1 − face. */
  constructor(
    private readonly rules: SearchRules,
    readonly firstId: number,
    readonly secondId: number,
    first: PlacedSurface,
    second: PlacedSurface,
    images: Images,
  ) {
    super(first, second, images);
  }

  /** That of the contact law. */
  get range(): number {
    return this.rules.range;
  }

  /** Gives its points back to the search, which will use them for other pairs. */
  release(): void {
    for (const point of this.points) this.rules.search.recycle(point);
    this.points = [];
  }

  /** Finds the points that can matter before the next search: any within `window`, and any `stride` could close. */
  find(window: number, stride: number): void {
    const { search, range, reach } = this.rules;
    const least = TRAVEL * this.width + 2 * stride;
    this.release();
    this.points = search.find(this, Math.max(window, range + least + TRAVEL * this.width), reach);
    for (const point of this.points) point.begin();
    this.gap = search.gap;
    this.travel = 0;
    this.allowance = Math.max(least, this.gap - range);
    this.allowExtrapolation();
  }

  /** Readies new points for sub-steps. Whatever has changed since `history`, they hold no more energy than it did. */
  resume(bodies: Float64Array, history: readonly number[] | undefined): void {
    const { points, width, firstBody, secondBody } = this;
    let level = 0;
    let repulsion = 0;
    for (const point of points) {
      point.setMasses(bodies, firstBody, secondBody, this.rules.search.dimension);
      level += Math.max(0, 1 - (point.gap - this.gap) / (TRAVEL * width));
      repulsion += cube(this.depthOf(point));
    }
    this.share = Math.min(1, SPRINGS / level);
    const held = history?.[History.repulsion] ?? 0;
    this.repulsionShare = held > 0 && repulsion > 0 ? Math.min(held / repulsion, REPULSIONS / level) : 1 / level;
    this.slack = history ? this.slackFor(history[History.springs]) : 0;
    if (history) inheritPoints(history, points, SLIDE * width);
  }

  /** The history at the present positions, with this share of the slack given up. */
  history(recovery: number): number[] {
    let springs = 0;
    let repulsion = 0;
    this.track();
    for (const point of this.points) {
      springs += this.share * point.mass * square(Math.min(0, point.gap + (1 - recovery) * this.slack));
      repulsion += this.repulsionShare * cube(this.depthOf(point));
    }
    const { x, y, z } = this.betweenOf(scratch);
    return addPoints([this.firstId, this.secondId, x, y, z, springs, repulsion, 0], this.points);
  }

  /** Brings the points up to date after a drift of `elapsed`, for a sub-step of length dt. */
  follow(bodies: Float64Array, elapsed: number, dt: number): void {
    const speed = surfaceSpeed(bodies, this.firstBody, this.secondBody);
    this.travel += elapsed * speed;
    const mayExtrapolate = this.travel < this.extrapolatesUntil;
    if (this.travel + dt * speed > this.allowance || !(mayExtrapolate || this.track())) {
      const history = this.history(0);
      this.find(this.film?.rule.range ?? 0, dt * speed);
      this.resume(bodies, history);
    } else if (mayExtrapolate) {
      this.extrapolate(bodies, elapsed);
      return;
    }
    for (const point of this.points) point.opening = this.openingAt(bodies, point);
  }

  /** The point with the least gap. There must be one. */
  nearest(): ContactPoint {
    return this.points.reduce((least, point) => (point.gap < least.gap ? point : least));
  }

  openingAt(bodies: Float64Array, point: ContactPoint): number {
    const first = point.firstRate(bodies, this.firstBody + ContactBody.velocity);
    return first - point.secondRate(bodies, this.secondBody + ContactBody.velocity);
  }

  /** How far a point is into the repulsion's range, from 0 to 1. */
  depthOf({ gap }: ContactPoint): number {
    const { range } = this.rules;
    return range > 0 && gap < range ? Math.min(1, 1 - gap / range) : 0;
  }

  /** Adds a force at a point on the first body, and the opposite force on the second, for a sub-step of length dt. */
  push(bodies: Float64Array, point: ContactPoint, force: Vector, dt: number): void {
    const first = this.firstBody + ContactBody.force;
    const second = this.secondBody + ContactBody.force;
    force.addTo(bodies, first, 1);
    force.addTo(bodies, second, -1);
    scratch.cross(point.firstArm, force).addTo(bodies, first + 3, 1);
    scratch.cross(point.secondArm, force).addTo(bodies, second + 3, -1);
    if (this.secondId < 0) this.impulse.add(force, dt);
  }

  pushAlongNormal(bodies: Float64Array, point: ContactPoint, force: number, dt: number): void {
    const first = this.firstBody + ContactBody.force;
    const second = this.secondBody + ContactBody.force;
    point.normal.addTo(bodies, first, force);
    point.normal.addTo(bodies, second, -force);
    point.firstLever.addTo(bodies, first + 3, force);
    point.secondLever.addTo(bodies, second + 3, -force);
    if (this.secondId < 0) this.impulse.add(point.normal, dt * force);
  }

  /** Gives the bodies equal and opposite impulses along a point's normal. */
  applyImpulse(bodies: Float64Array, point: ContactPoint, impulse: number): void {
    const { firstBody: first, secondBody: second } = this;
    for (let row = 0; row < 6; row++) {
      bodies[first + ContactBody.velocity + row] +=
        impulse * point.firstRate(bodies, first + ContactBody.mobility + 6 * row);
      bodies[second + ContactBody.velocity + row] -=
        impulse * point.secondRate(bodies, second + ContactBody.mobility + 6 * row);
    }
    if (this.secondId < 0) this.impulse.add(point.normal, impulse);
  }

  /** Over a very short travel, the gaps change at their opening rates and the normals not at all. */
  private extrapolate(bodies: Float64Array, elapsed: number): void {
    const { points } = this;
    for (let index = 0; index < points.length; index++) {
      const point = points[index];
      point.setSecondArm();
      point.opening = this.openingAt(bodies, point);
      point.gap += elapsed * point.opening;
      if (index === 0 || point.gap < this.gap) this.gap = point.gap;
    }
  }

  private allowExtrapolation(): void {
    this.extrapolatesUntil =
      this.travel + Math.max(FOLLOWING * this.width, EXTRAPOLATION * (this.gap - this.rules.range));
  }

  /** Moves the points along their features. Returns false if one is lost. */
  private track(): boolean {
    const { points, width } = this;
    let holds = true;
    for (const point of points) {
      if (!point.converge(FOLLOWING * width)) holds = false;
      point.setArms();
      if (point.firstArm.distanceTo(point.anchor) > SLIDE * width + this.travel) holds = false;
      if (point.gap < TRAVEL * width && !point.isWithinBorders(width)) holds = false;
      if (point === points[0] || point.gap < this.gap) this.gap = point.gap;
    }
    this.allowExtrapolation();
    return holds;
  }

  /** The least slack that keeps Σ m δ² within `energy`. The root of that sum is convex, so Newton's method rises to it. */
  private slackFor(energy: number): number {
    if (energy === 0) return Math.max(0, -this.gap);
    let slack = 0;
    for (let pass = 0; pass < 8; pass++) {
      let sum = 0;
      let slope = 0;
      for (const { gap, mass } of this.points) {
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
