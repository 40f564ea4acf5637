// Moves shapes apart without turning them. Gaps are costly to measure, so each round measures them once, takes them
// as linear in the moves, and solves for short moves by Gauss-Seidel sweeps.

import { findCloseShapes, type PairGap, type ShapeInBox } from "../../geometry/neighbours/close-shapes.js";
import { wrapped } from "../../geometry/neighbours/periodic-images.js";
import { axesOf, type Domain, perAxis, type Triple } from "../../grid/domain.js";
import type { Region } from "./region.js";

const SWEEPS = 30;
const OVERSHOOT = 1.4;
/** The bodies are jammed when this many rounds remove less than a tenth of their overlap. */
const WINDOW = 12;
const JAMMED_RATIO = 0.9;

/** Gaps, over the smaller half-width of a pair. */
export interface GapTargets {
  /** The bodies are clear when no gap is below this. */
  accepted: number;
  /** What the pushes aim for, so that `accepted` is met early. */
  aimed: number;
  /** Pairs with gaps up to this are watched, and a body moves half of it at most along each axis in a round. */
  margin: number;
}

/** The first bodies each have a region to stay in, and may move. The others stand still. */
export class ShapeRelaxation {
  private pairs: PairGap[] = [];
  /** Which bodies have moved since their gaps were measured. */
  private readonly isStale: Uint8Array;
  private readonly lows: Triple[] = [];
  private readonly highs: Triple[] = [];

  constructor(
    private readonly bodies: ShapeInBox[],
    private readonly regions: Region[],
    private readonly domain: Domain,
    private readonly targets: GapTargets,
  ) {
    this.isStale = new Uint8Array(bodies.length);
    for (let index = 0; index < regions.length; index++) this.confine(index);
  }

  /** Brings a body inside its region, as it is now turned. `shares` puts it that far along its range on each axis. */
  confine(index: number, shares?: number[]): void {
    const [body, { min, max, wraps }] = [this.bodies[index], this.regions[index]];
    const clearance = Math.max(0, this.targets.accepted) * body.halfWidth;
    const [low, high] = [perAxis(() => -Infinity), perAxis(() => Infinity)];
    for (const axis of axesOf(this.domain)) {
      if (!wraps[axis]) {
        const from = min[axis] + body.extentTowards(2 * axis) + clearance;
        const to = max[axis] - body.extentTowards(2 * axis + 1) - clearance;
        // In a region no wider than the body, it stays in the middle.
        [low[axis], high[axis]] = from < to ? [from, to] : [(from + to) / 2, (from + to) / 2];
      }
      const [start, end] = wraps[axis] ? [min[axis], max[axis]] : [low[axis], high[axis]];
      const wanted = shares ? start + shares[axis] * (end - start) : body.position[axis];
      body.position[axis] = Math.max(low[axis], Math.min(high[axis], wanted));
    }
    [this.lows[index], this.highs[index]] = [low, high];
    this.isStale[index] = 1;
  }

  /** The pairs that are too close. */
  tooClose(): PairGap[] {
    const { isStale, regions } = this;
    const isChanged = (first: number, second: number): boolean =>
      first < regions.length && isStale[first] + isStale[second] > 0;
    const kept = this.pairs.filter(({ first, second }) => !isChanged(first, second));
    this.pairs = kept.concat(findCloseShapes(this.bodies, this.domain, this.targets.margin, isChanged));
    isStale.fill(0);
    return this.pairs.filter((pair) => pair.width < this.targets.accepted * this.halfWidthOf(pair));
  }

  deepestOverlap(): number {
    return this.tooClose().reduce((most, { width }) => Math.max(most, -width), 0);
  }

  /** The largest overlap over the smaller half-width of its pair. */
  worstShare(): number {
    return this.tooClose().reduce((most, pair) => Math.max(most, -pair.width / this.halfWidthOf(pair)), 0);
  }

  /** Returns whether it got every pair clear. */
  pushApart(): boolean {
    for (let [round, earlier] = [0, Infinity]; ; round++) {
      const pairs = this.tooClose();
      if (pairs.length === 0) return true;
      if (round % WINDOW === 0) {
        const overlap = pairs.reduce((sum, pair) => sum + this.targets.aimed - pair.width / this.halfWidthOf(pair), 0);
        if (!(overlap < JAMMED_RATIO * earlier)) return false;
        earlier = overlap;
      }
      this.move(this.solveMoves());
    }
  }

  private halfWidthOf({ first, second }: PairGap): number {
    return Math.min(this.bodies[first].halfWidth, this.bodies[second].halfWidth);
  }

  /** Three numbers a body. */
  private solveMoves(): Float64Array {
    const { bodies, regions, targets, pairs } = this;
    const moves = new Float64Array(3 * bodies.length);
    const [least, most] = [new Float64Array(moves.length), new Float64Array(moves.length)];
    for (let at = 0; at < 3 * regions.length; at++) {
      const [index, axis] = [Math.floor(at / 3), at % 3];
      const { position, halfWidth } = bodies[index];
      least[at] = Math.max(-0.5 * targets.margin * halfWidth, this.lows[index][axis] - position[axis]);
      most[at] = Math.min(0.5 * targets.margin * halfWidth, this.highs[index][axis] - position[axis]);
    }
    const halfWidths = Float64Array.from(pairs, (pair) => this.halfWidthOf(pair));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let index = 0; index < pairs.length; index++) {
        const { first, second, normal } = pairs[index];
        let { width } = pairs[index];
        for (let axis = 0; axis < 3; axis++)
          width += (moves[3 * first + axis] - moves[3 * second + axis]) * normal[axis];
        if (width >= 0.5 * (targets.accepted + targets.aimed) * halfWidths[index]) continue;
        const length = (second < regions.length ? 0.5 : 1) * OVERSHOOT * (targets.aimed * halfWidths[index] - width);
        for (let axis = 0, one = 3 * first, other = 3 * second; axis < 3; axis++, one++, other++) {
          moves[one] = Math.max(least[one], Math.min(most[one], moves[one] + length * normal[axis]));
          moves[other] = Math.max(least[other], Math.min(most[other], moves[other] - length * normal[axis]));
        }
      }
    }
    return moves;
  }

  private move(moves: Float64Array): void {
    const { origin, size } = this.domain;
    for (let at = 0; at < 3 * this.regions.length; at++) {
      if (moves[at] === 0) continue;
      const [index, axis] = [Math.floor(at / 3), at % 3];
      const { position } = this.bodies[index];
      position[axis] += moves[at];
      if (this.regions[index].wraps[axis]) position[axis] = wrapped(position[axis], origin[axis], size[axis]);
      this.isStale[index] = 1;
    }
  }
}
