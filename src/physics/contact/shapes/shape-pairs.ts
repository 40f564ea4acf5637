import { cached } from "../../../cached.js";
import { areApart } from "../../../geometry/collision/apart.js";
import { type Images, imagesAcrossCuts, type PeriodicCuts } from "../../../geometry/collision/periodic-cuts.js";
import { ClosestPointSearch } from "../../../geometry/collision/search.js";
import { collisionSurfaceOf, PlacedSurface, sphereSurface, wallSurface } from "../../../geometry/collision/surface.js";
import { shiftsWithin } from "../../../geometry/neighbours/periodic-images.js";
import { rotationMatrix } from "../../../geometry/rotation.js";
import { AXES, Vector } from "../../../geometry/vector.js";
import { facePosition, inwardOf } from "../../../grid/box-faces.js";
import { combinations } from "../../../grid/combinations.js";
import type { Triple } from "../../../grid/domain.js";
import { FIRST_FREE } from "../../bodies/inertia.js";
import { Body } from "../../bodies/state.js";
import { solidFaces } from "../../flow/settings.js";
import { type ContactContext, collides } from "../context.js";
import { ContactPoint } from "./contact-point.js";
import { History } from "./history.js";
import { RotationIntegrator } from "./rotation-integrator.js";
import { type SearchRules, ShapePair } from "./shape-pair.js";

/** The share of their slack that springs take up in a step, slowly enough that it lifts a body without throwing it. */
const RECOVERY = 0.02;

const scratch = new Vector();
const other = new Vector();

/** The near pairs in which a body has a shape, and their history. */
export class ShapePairs {
  /** Those on which contact or a film acts, in the order of the pairs. */
  readonly near: ShapePair[] = [];
  private readonly rules: SearchRules;
  private readonly placed: PlacedSurface[];
  private readonly rotations: (RotationIntegrator | undefined)[] = [];
  /** By face. */
  private readonly walls: PlacedSurface[] = [];
  /** By pair, with one for each periodic image that took sub-steps in the last stage. */
  private readonly histories = new Map<number, number[][]>();

  /** `range` is that of the contact law, and gaps are measured up to `reach`. */
  constructor(
    private readonly context: ContactContext,
    range: number,
    reach: number,
  ) {
    const { bodies, flow } = context;
    const { domain } = bodies.surroundings;
    const { dimension } = domain;
    this.rules = { search: new ClosestPointSearch(ContactPoint, dimension), range, reach };
    this.placed = bodies.particles.map(({ shape }, id) =>
      shape
        ? new PlacedSurface(collisionSurfaceOf(shape), bodies.reachOf(id))
        : new PlacedSurface(sphereSurface(bodies.radiusOf(id), dimension), 0),
    );
    for (const face of solidFaces(flow, dimension)) {
      const axis = AXES[face >> 1];
      this.walls[face] = new PlacedSurface(wallSurface(axis.clone().scale(inwardOf(face))), 0);
      this.walls[face].position.add(axis, facePosition(domain, face));
    }
  }

  isShaped(id: number): boolean {
    return id >= 0 && this.context.bodies.particles[id].shape !== undefined;
  }

  involves(first: number, second: number): boolean {
    return this.isShaped(first) || this.isShaped(second);
  }

  /** Starts a new list, at the bodies' present positions. */
  begin(): void {
    const { records } = this.context.bodies;
    for (const pair of this.near) pair.release();
    this.near.length = 0;
    for (const [id, { position, rotation }] of this.placed.entries()) {
      position.read(records, id * Body.length + Body.position);
      if (this.isShaped(id)) rotationMatrix(rotation, records, id * Body.length + Body.orientation);
    }
  }

  /** The shifts at which two bodies, one at least an obstacle, may be near. */
  imagesOf(first: number, second: number): Triple[] {
    const { bodies } = this.context;
    const { periodic, size } = bodies.surroundings.domain;
    const pair = [bodies.particles[first], bodies.particles[second]];
    const isEndless = pair.some(({ shape }) => shape?.inverted);
    const limit = bodies.reachOf(first) + bodies.reachOf(second) + this.rules.reach;
    const along = (axis: number): number[] => {
      if (pair.some(({ obstacle }) => obstacle?.spans[axis]) || (isEndless && !periodic[axis])) return [0];
      const difference = this.placed[first].position.along(axis) - this.placed[second].position.along(axis);
      return shiftsWithin(difference, periodic[axis] ? size[axis] : 0, limit);
    };
    return combinations(along);
  }

  /** Returns the gap of a pair, and lists it if contact or a film may act. A wall is −1 − face. */
  measure(first: number, second: number, shift: readonly number[]): number {
    const { context, rules, placed } = this;
    const filmRange = context.films.between(first, second)?.range ?? 0;
    const mayTouch = collides(context, first, second);
    const cut = this.cutOf(first, second, shift);
    const widest = Math.max(rules.reach, filmRange);
    if (mayTouch && second >= 0 && !cut && areApart(placed[first], placed[second], shift, widest)) return widest;
    const images = cut ?? { shifts: [Vector.of(shift)] };
    const { shifts, cuts } = images;
    const bound =
      second >= 0 && !mayTouch
        ? Math.min(...shifts.map((each) => this.leastGap(first, second, each, cuts)))
        : undefined;
    if (bound !== undefined && (filmRange === 0 || bound >= filmRange)) return bound;
    const surface = second < 0 ? this.walls[-1 - second] : placed[second];
    const pair = new ShapePair(rules, first, second, placed[first], surface, images);
    pair.find(filmRange, 0);
    if (pair.gap < Math.max(mayTouch ? rules.reach : 0, filmRange)) this.near.push(pair);
    return bound ?? pair.gap;
  }

  /** Readies pairs for the sub-steps of a stage, given the ContactBody records. Returns what turns their bodies. */
  start(shapePairs: ShapePair[], states: Float64Array, offsetOf: Int32Array, duration: number): RotationIntegrator[] {
    const { bodies } = this.context;
    const ids = new Set<number>();
    for (const pair of shapePairs) {
      pair.resume(states, this.historyOf(pair));
      ids.add(pair.firstId);
      if (pair.secondId >= 0) ids.add(pair.secondId);
    }
    // A shape turns alike on every shard that has it, whichever of its pairs that shard sees.
    for (let id = 0; id < bodies.count; id++) if (offsetOf[id] >= 0 && this.isShaped(id)) ids.add(id);
    return Array.from(ids, (id) => {
      const { shape, motion, obstacle } = bodies.particles[id];
      const tumbles = shape?.dimension === 3 && !obstacle && FIRST_FREE[motion] < 6;
      const rotation = this.rotations[id] ?? new RotationIntegrator(this.placed[id], tumbles);
      this.rotations[id] = rotation;
      rotation.begin(states, offsetOf[id], duration);
      return rotation;
    });
  }

  /** Keeps the history at the end of a stage, which is this share of its step. */
  remember(shapePairs: ShapePair[], share: number): void {
    this.histories.clear();
    for (const pair of shapePairs) this.keep(pair.history(RECOVERY * share));
  }

  save(): number[][] {
    return [...this.histories.values()].flat();
  }

  load(saved: readonly number[][]): void {
    this.histories.clear();
    for (const history of saved) this.keep(history);
  }

  private keyOf(first: number, second: number): number {
    return second * this.placed.length + first;
  }

  private keep(history: number[]): void {
    const key = this.keyOf(history[History.first], history[History.second]);
    cached(this.histories, key, () => []).push(history);
  }

  /** Wrapping moves a body against an obstacle that spans the box, so there the distance does not tell. */
  private historyOf(pair: ShapePair): number[] | undefined {
    const { firstId, secondId } = pair;
    const images = this.histories.get(this.keyOf(firstId, secondId));
    if (secondId < 0 || (pair.images.cuts && images?.length === 1)) return images?.[0];
    pair.betweenOf(scratch);
    return images?.find((history) => Vector.of(history, History.between).distanceTo(scratch) < this.rules.reach);
  }

  private cutOf(first: number, second: number, shift: readonly number[]): Images | undefined {
    if (second < 0) return undefined;
    const { bodies } = this.context;
    const [id, obstacle] = bodies.particles[first].obstacle ? [second, first] : [first, second];
    const spans = bodies.particles[obstacle].obstacle?.spans;
    if (!spans?.includes(true) || bodies.particles[id].obstacle) return undefined;
    const limit = bodies.reachOf(id) + this.rules.reach;
    return imagesAcrossCuts(bodies.surroundings.domain, spans, this.placed[id].position, limit, id === first, shift);
  }

  /** A lower bound that holds however deeply two bodies overlap: each one's distance from the sphere around the other. */
  private leastGap(first: number, second: number, shift: Vector, cuts?: PeriodicCuts): number {
    const { bodies } = this.context;
    scratch.difference(this.placed[first].position, this.placed[second].position).add(shift);
    const boundFrom = (id: number, around: number, sign: number): number => {
      if (!this.isShaped(id) || bodies.particles[around].shape?.inverted)
        return -bodies.reachOf(id) - bodies.reachOf(around);
      return this.placed[id].distanceAt(other.copy(scratch).scale(sign)) - bodies.reachOf(around);
    };
    const whole = cuts?.side === "first" ? second : first;
    const fromBox = cuts ? cuts.depthBeyond(this.placed[whole].position, shift) - bodies.reachOf(whole) : -Infinity;
    return Math.max(boundFrom(first, second, -1), boundFrom(second, first, 1), fromBox);
  }
}
