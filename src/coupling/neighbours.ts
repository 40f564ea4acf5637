import type { Bodies } from "../bodies/bodies.js";
import { Body } from "../bodies/state.js";
import { Pair, type Pairs } from "../contact/pairs.js";
import { kindsOf } from "./kinds.js";
import type { MarkerRule } from "./markers/marker-set.js";
import { NEIGHBOUR_LENGTH } from "./records.js";

/** Markers of two bodies closer than this many cells would ask the same grid points for different velocities. */
const CLEARANCE = 1.25;

/** How far from another body's surface markers are switched off, in cells. */
export function marginOf(rule: MarkerRule, dimension: 2 | 3): number {
  return CLEARANCE - rule.retraction(dimension);
}

/**
 * For each body, the others near which its markers are switched off, in slots of four numbers. A sphere takes one:
 * x, y and z from the body's centre, and its radius, in cells. A shape has −1 − its kind in place of the radius, and
 * its orientation in a second slot. An obstacle keeps all its markers.
 */
export class Neighbours {
  values: Float64Array = new Float64Array(0);
  /** The slots of a body run from starts[id] to starts[id + 1]. */
  readonly starts: Int32Array;
  private readonly kinds: Int32Array;
  /** By id: the slots that the body takes as a neighbour, and whether it wants any. */
  private readonly sizes: Uint8Array;
  private readonly yields: Uint8Array;
  private readonly widestGap: number;

  constructor(
    private readonly bodies: Bodies,
    rule?: MarkerRule,
  ) {
    const { particles } = bodies;
    const { domain } = bodies.surroundings;
    this.starts = new Int32Array(bodies.count + 2);
    this.kinds = kindsOf(particles, domain).indices;
    this.sizes = Uint8Array.from(particles, ({ shape }) => (shape ? 2 : 1));
    this.yields = Uint8Array.from(particles, ({ obstacle }) => (obstacle ? 0 : 1));
    this.widestGap = rule
      ? (CLEARANCE - 2 * rule.retraction(domain.dimension)) * domain.spacing
      : Number.NEGATIVE_INFINITY;
  }

  update(pairs: Pairs): void {
    const { starts, sizes, yields } = this;
    const { records } = pairs;
    starts.fill(0);
    const clashes: number[] = [];
    for (let at = 0; at < pairs.end; at += Pair.length) {
      if (records[at + Pair.second] < 0 || !(records[at + Pair.gap] < this.widestGap)) continue;
      clashes.push(at);
      const first = records[at + Pair.first] | 0;
      const second = records[at + Pair.second] | 0;
      starts[first + 2] += yields[first] * sizes[second];
      starts[second + 2] += yields[second] * sizes[first];
    }
    for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
    const length = NEIGHBOUR_LENGTH * starts[starts.length - 1];
    if (length > this.values.length) this.values = new Float64Array(2 * length);
    for (const at of clashes) {
      this.add(records[at + Pair.first] | 0, records[at + Pair.second] | 0, records, at + Pair.shift, -1);
      this.add(records[at + Pair.second] | 0, records[at + Pair.first] | 0, records, at + Pair.shift, 1);
    }
  }

  private add(own: number, other: number, shifts: Float64Array, shift: number, sign: number): void {
    if (!this.yields[own]) return;
    const { values } = this;
    const { records, surroundings } = this.bodies;
    const { spacing } = surroundings.domain;
    const to = NEIGHBOUR_LENGTH * this.starts[own + 1];
    const from = other * Body.length;
    this.starts[own + 1] += this.sizes[other];
    for (let axis = 0; axis < 3; axis++) {
      const difference = records[from + Body.position + axis] - records[own * Body.length + Body.position + axis];
      values[to + axis] = (difference + sign * shifts[shift + axis]) / spacing;
    }
    const isShaped = this.sizes[other] === 2;
    values[to + 3] = isShaped ? -1 - this.kinds[other] : records[from + Body.radius] / spacing;
    for (let index = 0; index < 4 && isShaped; index++)
      values[to + 4 + index] = records[from + Body.orientation + index];
  }
}
