// Moves shapes apart without turning them. Gaps are costly to measure, so each round measures them once, takes them
// as linear in the moves, and solves for short moves by Gauss-Seidel sweeps.
import { axesOf, type Domain, perAxis, type Triple } from "../../grid/domain.js";
import type { Region } from "../../physics/packing/region.js";
import type { AnyBody } from "./body.js";
import { findNeighbours, type Neighbours } from "./neighbours.js";

const SWEEPS = 30;
const OVERSHOOT = 1.4;
/** A crowd is jammed when this many rounds remove less than a tenth of its overlap. */
const WINDOW = 12;
const JAMMED_RATIO = 0.9;

/** Gaps, over the smaller radius of a pair. */
export interface Spacing {
  /** A crowd is clear when no gap is below this. */
  accepted: number;
  /** What the pushes aim for, so that `accepted` is met early. */
  aimed: number;
  /** Pairs with gaps up to this are watched, and a body moves half of it at most along each axis in a round. */
  margin: number;
}

/** The first bodies each have a region to stay in, and may move. The others stand still. */
export class Crowd {
  private pairs: Neighbours[] = [];
  /** Which bodies have moved since their gaps were measured. */
  private readonly isStale: Uint8Array;
  private readonly lows: Triple[] = [];
  private readonly highs: Triple[] = [];

  constructor(
    readonly bodies: AnyBody[],
    private readonly regions: Region[],
    private readonly domain: Domain,
    private readonly spacing: Spacing,
  ) {
    this.isStale = new Uint8Array(bodies.length);
    for (let index = 0; index < regions.length; index++) this.confine(index);
  }

  /** Brings a body inside its region, as it is now turned. `shares` puts it that far along its range on each axis. */
  confine(index: number, shares?: number[]): void {
    const [body, { min, max, wraps }] = [this.bodies[index], this.regions[index]];
    const clearance = Math.max(0, this.spacing.accepted) * body.radius;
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
  clashes(): Neighbours[] {
    const { isStale, regions } = this;
    const isChanged = (first: number, second: number): boolean =>
      first < regions.length && isStale[first] + isStale[second] > 0;
    const kept = this.pairs.filter(({ first, second }) => !isChanged(first, second));
    this.pairs = kept.concat(findNeighbours(this.bodies, this.domain, this.spacing.margin, isChanged));
    isStale.fill(0);
    return this.pairs.filter((pair) => pair.width < this.spacing.accepted * this.radiusOf(pair));
  }

  /** The deepest overlap. */
  deepest(): number {
    return this.clashes().reduce((most, { width }) => Math.max(most, -width), 0);
  }

  /** The largest overlap over the smaller radius of its pair. */
  worstShare(): number {
    return this.clashes().reduce((most, pair) => Math.max(most, -pair.width / this.radiusOf(pair)), 0);
  }

  /** Returns whether it cleared every clash. */
  pushApart(): boolean {
    for (let [round, earlier] = [0, Infinity]; ; round++) {
      const clashes = this.clashes();
      if (clashes.length === 0) return true;
      if (round % WINDOW === 0) {
        const overlap = clashes.reduce((sum, pair) => sum + this.spacing.aimed - pair.width / this.radiusOf(pair), 0);
        if (!(overlap < JAMMED_RATIO * earlier)) return false;
        earlier = overlap;
      }
      this.move(this.solveMoves());
    }
  }

  private radiusOf({ first, second }: Neighbours): number {
    return Math.min(this.bodies[first].radius, this.bodies[second].radius);
  }

  /** Three numbers a body. */
  private solveMoves(): Float64Array {
    const { bodies, regions, spacing, pairs } = this;
    const moves = new Float64Array(3 * bodies.length);
    const [least, most] = [new Float64Array(moves.length), new Float64Array(moves.length)];
    for (let at = 0; at < 3 * regions.length; at++) {
      const [index, axis] = [Math.floor(at / 3), at % 3];
      const { position, radius } = bodies[index];
      least[at] = Math.max(-0.5 * spacing.margin * radius, this.lows[index][axis] - position[axis]);
      most[at] = Math.min(0.5 * spacing.margin * radius, this.highs[index][axis] - position[axis]);
    }
    const radii = Float64Array.from(pairs, (pair) => this.radiusOf(pair));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      for (let index = 0; index < pairs.length; index++) {
        const { first, second, normal } = pairs[index];
        let { width } = pairs[index];
        for (let axis = 0; axis < 3; axis++)
          width += (moves[3 * first + axis] - moves[3 * second + axis]) * normal[axis];
        if (width >= 0.5 * (spacing.accepted + spacing.aimed) * radii[index]) continue;
        const length = (second < regions.length ? 0.5 : 1) * OVERSHOOT * (spacing.aimed * radii[index] - width);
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
      if (this.regions[index].wraps[axis])
        position[axis] -= size[axis] * Math.floor((position[axis] - origin[axis]) / size[axis]);
      this.isStale[index] = 1;
    }
  }
}
