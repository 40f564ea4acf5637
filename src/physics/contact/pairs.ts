import { type Candidates, findCandidates } from "../../geometry/neighbours/candidates.js";
import { nearestShift, periodsOf, squaredDistance } from "../../geometry/neighbours/periodic-images.js";
import { Vector } from "../../geometry/vector.js";
import { facePosition, inwardOf } from "../../grid/box-faces.js";
import { grown } from "../../grid/buffers.js";
import { perAxis, type Triple } from "../../grid/domain.js";
import { square } from "../../math/arithmetic.js";
import type { Bodies } from "../bodies/bodies.js";
import { searchRadiusOf } from "../bodies/proximity.js";
import { Body } from "../bodies/state.js";
import type { ShapePairs } from "./shapes/shape-pairs.js";

/** Offsets into the record of two bodies, or a body and a wall, that are near each other. */
export const Pair = {
  first: 0,
  /** A higher id than the first, or −1 − face for a wall. */
  second: 1,
  /** The unit vector from the second towards the first. It is zero if either has a shape. */
  normal: 2,
  /** The history: the stretch of the tangential spring, and the last normal force over the fluid's density. */
  stretch: 5,
  force: 8,
  /** A checkpoint holds the record up to here. */
  stored: 9,
  /** For two bodies that contact does not push apart, one of them a shape, this is only a lower bound. */
  gap: 9,
  /** Added to the difference of the centres, to reach the periodic image that is meant. */
  shift: 10,
  length: 13,
} as const;

/** Candidates are searched for this many cells beyond the reach, and serve until a body has moved half as far. */
const SKIN = 2;
const NO_SHIFT = [0, 0, 0];

const scratch = new Vector();

/**
 * All pairs of the own bodies with a gap below the reach, in order of first and then second. The list depends on the positions alone,
 * not on when the last search was, so sums over it have the same bits after a resume.
 */
export class Pairs {
  records: Float64Array = new Float64Array(0);
  /** The length of `records` in use. */
  end = 0;
  private earlier: Float64Array = new Float64Array(0);
  private earlierEnd = 0;
  private earlierAt = 0;
  /** x, y and z of each body: now, and at the last search. */
  private readonly centres: Float64Array;
  private searched?: Float64Array;
  private candidates?: Candidates;
  private readonly difference = new Float64Array(3);
  private readonly shift = new Float64Array(3);
  /** Infinite for an obstacle. */
  private readonly searchRadii: Float64Array;
  private readonly periods: Triple;

  /**
   * `walls` lists the faces that particles cannot cross. They may reach further.
   * `shapePairs` measures the pairs with a shape, and is needed only if there are any.
   */
  constructor(
    private readonly bodies: Bodies,
    private readonly walls: readonly number[],
    readonly reach: number,
    readonly shapePairs?: ShapePairs,
    private readonly wallReach = reach,
  ) {
    this.searchRadii = new Float64Array(bodies.count).map((_, id) => searchRadiusOf(bodies, id));
    this.centres = new Float64Array(3 * bodies.count);
    this.periods = periodsOf(bodies.surroundings.domain);
  }

  /**
   * Lists the pairs at the bodies' present positions.
   * Pairs that were listed before keep their history.
   */
  update(): void {
    const { bodies, centres, walls, shapePairs, searchRadii } = this;
    const { domain } = bodies.surroundings;
    shapePairs?.begin();
    const { starts, partners } = this.currentCandidates();
    [this.records, this.earlier] = [this.earlier, this.records];
    this.earlierEnd = this.end;
    this.earlierAt = 0;
    this.end = 0;
    for (let id = 0; id < bodies.count; id++) {
      if (!bodies.isPresent(id)) continue;
      const isOwn = bodies.isOwn(id);
      for (let wall = walls.length - 1; wall >= 0 && isOwn; wall--) {
        const face = walls[wall];
        const gap = inwardOf(face) * (centres[3 * id + (face >> 1)] - facePosition(domain, face)) - bodies.reachOf(id);
        if (gap >= this.wallReach) continue;
        if (shapePairs?.isShaped(id)) {
          if (searchRadii[id] < Infinity) this.addShapePair(shapePairs, id, -1 - face, NO_SHIFT);
          continue;
        }
        const at = this.add(id, -1 - face, gap);
        this.records[at + Pair.normal + (face >> 1)] = inwardOf(face);
        this.inherit(at);
      }
      for (let index = starts[id]; index < starts[id + 1]; index++) {
        const other = partners[index];
        if (!isOwn && !bodies.isOwn(other)) continue;
        if (!shapePairs || searchRadii[id] + searchRadii[other] < Infinity) this.addImages(id, other);
        else if (bodies.isPresent(other)) {
          for (const shift of shapePairs.imagesOf(id, other)) this.addShapePair(shapePairs, id, other, shift);
        }
      }
    }
  }

  /** The stored part of each pair that has a history. */
  save(): number[][] {
    const { records } = this;
    const saved: number[][] = [];
    for (let at = 0; at < this.end; at += Pair.length) {
      let hasHistory = false;
      for (let index = Pair.stretch; index < Pair.stored; index++) hasHistory ||= records[at + index] !== 0;
      if (!hasHistory) continue;
      const history: number[] = [];
      for (let index = 0; index < Pair.stored; index++) history.push(records[at + index]);
      saved.push(history);
    }
    return saved;
  }

  /** Takes what save gave as the list before the next update. */
  load(saved: readonly number[][]): void {
    this.end = saved.length * Pair.length;
    this.records = new Float64Array(this.end);
    for (const [index, history] of saved.entries()) this.records.set(history, index * Pair.length);
  }

  private currentCandidates(): Candidates {
    const { centres, periods, searched } = this;
    const { records, count, surroundings } = this.bodies;
    const skin = SKIN * surroundings.domain.spacing;
    let isStale = false;
    for (let id = 0; id < count; id++) {
      for (let axis = 0; axis < 3; axis++) centres[3 * id + axis] = records[id * Body.length + Body.position + axis];
      isStale ||= !searched || 4 * squaredDistance(centres, id, id, periods, searched) > skin * skin;
    }
    if (this.candidates && !isStale) return this.candidates;
    this.searched = centres.slice();
    this.candidates = findCandidates({ centres, radii: this.searchRadii }, surroundings.domain, this.reach + skin);
    return this.candidates;
  }

  /** In a short periodic box two bodies can be near on both sides. Each bit of `images` stands for the far side of an axis. */
  private addImages(first: number, second: number): void {
    const { centres, periods, difference, shift, shapePairs } = this;
    const touching = this.bodies.reachOf(first) + this.bodies.reachOf(second);
    const limit = touching + this.reach;
    let images = 0;
    for (let axis = 0; axis < 3; axis++) {
      difference[axis] = centres[3 * first + axis] - centres[3 * second + axis];
      const period = periods[axis];
      shift[axis] = nearestShift(difference[axis], period);
      if (period > 0 && period - Math.abs(difference[axis] + shift[axis]) < limit) images |= 1 << axis;
    }
    for (let image = 0; image <= images; image++) {
      if (image & ~images) continue;
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) squared += square(difference[axis] + this.shiftTo(image, axis));
      if (squared >= limit * limit || !this.bodies.isPresent(second)) continue;
      if (shapePairs?.involves(first, second)) {
        this.addShapePair(
          shapePairs,
          first,
          second,
          perAxis((axis) => this.shiftTo(image, axis)),
        );
        continue;
      }
      const distance = Math.sqrt(squared);
      const at = this.add(first, second, distance - touching);
      for (let axis = 0; axis < 3; axis++) {
        this.records[at + Pair.shift + axis] = this.shiftTo(image, axis);
        this.records[at + Pair.normal + axis] = (difference[axis] + this.shiftTo(image, axis)) / distance;
      }
      this.inherit(at);
    }
  }

  /** A pair with a shape has one record, for its closest points. Its history is kept by `shapePairs`. */
  private addShapePair(shapePairs: ShapePairs, first: number, second: number, shift: readonly number[]): void {
    const gap = shapePairs.measure(first, second, shift);
    if (gap >= (second < 0 ? this.wallReach : this.reach)) return;
    const at = this.add(first, second, gap);
    this.records.set(shift, at + Pair.shift);
  }

  private shiftTo(image: number, axis: number): number {
    const nearest = this.shift[axis];
    if (!(image & (1 << axis))) return nearest;
    return nearest + (this.difference[axis] + nearest > 0 ? -1 : 1) * this.periods[axis];
  }

  private add(first: number, second: number, gap: number): number {
    const at = this.end;
    this.end += Pair.length;
    this.records = grown(this.records, this.end);
    for (let index = at; index < this.end; index++) this.records[index] = 0;
    this.records[at + Pair.first] = first;
    this.records[at + Pair.second] = second;
    this.records[at + Pair.gap] = gap;
    return at;
  }

  /** Both lists are in order, so one pass through the earlier one finds every match. The normal tells images apart. */
  private inherit(at: number): void {
    const { records, earlier } = this;
    for (let from = this.earlierAt; from < this.earlierEnd; from += Pair.length) {
      const order =
        earlier[from + Pair.first] - records[at + Pair.first] ||
        earlier[from + Pair.second] - records[at + Pair.second];
      if (order > 0) return;
      if (order < 0) this.earlierAt = from + Pair.length;
      else if (scratch.read(earlier, from + Pair.normal).dotAt(records, at + Pair.normal) > 0.9) {
        for (let index = Pair.stretch; index < Pair.stored; index++) records[at + index] = earlier[from + index];
        return;
      }
    }
  }
}
