import { grown } from "../../grid/buffers.js";
import type { Bodies } from "../bodies/bodies.js";
import { moveAsOne, translateAlike } from "../bodies/common-motion.js";
import { type BodyPair, ownCloseImages } from "../bodies/proximity.js";
import { Body } from "../bodies/state.js";
import { Pair, type Pairs } from "../contact/pairs.js";
import type { MarkerRule } from "./markers/marker-set.js";
import { NEIGHBOUR_LENGTH } from "./records.js";

/** Markers of two bodies closer than this many cells would ask the same grid points for different velocities. */
const CLEARANCE = 1.25;

/** What a neighbour does to a body's markers, in bits. */
const Meeting = {
  /** Those near it give way. */
  yields: 1,
  /** Those that lie deeper in it than in their own body are off, which leaves the surface of the union. */
  buries: 2,
  /** So are those that lie as deep. */
  losesTies: 4,
  /** If any are buried, all near it are off: the union's volume is changing, and the fluid in it needs a way out. */
  vents: 8,
} as const;

/** The body, its neighbour, the Meeting, and what is added to the difference of their positions. */
const MEETING_LENGTH = 6;

/** How far from another body's surface markers yield, in cells. */
export function marginOf(rule: MarkerRule, dimension: 2 | 3): number {
  return CLEARANCE - rule.retraction(dimension);
}

/** The gap between two bodies, in cells, below which that begins. */
export function yieldingGapOf(rule: MarkerRule, dimension: 2 | 3): number {
  return CLEARANCE - 2 * rule.retraction(dimension);
}

/**
 * For each body, the others that bear on its markers, in slots of five numbers. A sphere takes one: x, y and z from the
 * body's centre and its radius, in cells, and the Meeting. A shape has −1 − its kind in place of the radius, and its
 * orientation in a second slot. A body's own periodic images count as others.
 */
export class Neighbours {
  values: Float64Array = new Float64Array(0);
  /** The slots of a body run from starts[id] to starts[id + 1]. */
  readonly starts: Int32Array;
  private readonly kinds: Int32Array;
  /** By id: the slots that the body takes as a neighbour, whether it is free, and whether it is an obstacle. */
  private readonly sizes: Uint8Array;
  private readonly frees: Uint8Array;
  private readonly obstacles: Uint8Array;
  private readonly widestGap: number;
  private readonly ownImages: BodyPair[];
  private meetings: Float64Array = new Float64Array(0);
  private meetingsEnd = 0;

  constructor(
    private readonly bodies: Bodies,
    private readonly rule?: MarkerRule,
  ) {
    const { particles } = bodies;
    const { domain } = bodies.surroundings;
    this.starts = new Int32Array(bodies.count + 2);
    this.kinds = bodies.kinds.indices;
    this.sizes = new Uint8Array(bodies.count);
    this.frees = new Uint8Array(bodies.count);
    this.obstacles = new Uint8Array(bodies.count);
    for (let id = 0; id < bodies.count && rule; id++) {
      const { shape, motion, obstacle } = particles[id];
      this.sizes[id] = shape ? 2 : 1;
      this.frees[id] = Number(motion === "free");
      this.obstacles[id] = obstacle ? 1 : 0;
    }
    this.widestGap = rule ? yieldingGapOf(rule, domain.dimension) * domain.spacing : 0;
    this.ownImages = rule ? particles.flatMap((_, id) => ownCloseImages(bodies, id, this.widestGap)) : [];
  }

  update(pairs: Pairs): void {
    if (!this.rule) return;
    const { starts } = this;
    const { records } = pairs;
    starts.fill(0);
    this.meetingsEnd = 0;
    for (let at = 0; at < pairs.end; at += Pair.length) {
      const first = records[at + Pair.first] | 0;
      const second = records[at + Pair.second] | 0;
      const gap = records[at + Pair.gap];
      if (second <= first || !(gap < this.widestGap)) continue;
      const x = records[at + Pair.shift];
      const y = records[at + Pair.shift + 1];
      const z = records[at + Pair.shift + 2];
      this.note(first, second, gap, -x, -y, -z);
      this.note(second, first, gap, x, y, z);
    }
    for (const { first, shift } of this.ownImages) this.note(first, first, 0, ...shift);
    for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
    this.values = grown(this.values, NEIGHBOUR_LENGTH * starts[starts.length - 1]);
    for (let at = 0; at < this.meetingsEnd; at += MEETING_LENGTH) this.add(at);
  }

  private note(own: number, other: number, gap: number, x: number, y: number, z: number): void {
    const meeting = this.meetingOf(own, other, gap, x, y, z);
    if (meeting === 0) return;
    const at = this.meetingsEnd;
    this.meetingsEnd += MEETING_LENGTH;
    const meetings = grown(this.meetings, this.meetingsEnd);
    this.meetings = meetings;
    meetings[at] = own;
    meetings[at + 1] = other;
    meetings[at + 2] = meeting;
    meetings[at + 3] = x;
    meetings[at + 4] = y;
    meetings[at + 5] = z;
    this.starts[own + 2] += this.sizes[other];
  }

  private meetingOf(own: number, other: number, gap: number, x: number, y: number, z: number): number {
    const { bodies, obstacles } = this;
    // Where to yield is to be switched off, a body's images and obstacles seal better by not yielding to their like.
    const isFirm = own === other || obstacles[own] === 1;
    const isSoft = this.rule?.softness !== undefined && (!obstacles[own] || obstacles[other] === 1);
    const yields = isFirm && !isSoft ? 0 : Meeting.yields;
    if (this.frees[own] || this.frees[other]) return yields;
    const isLater = own === other ? (x || y || z) < 0 : own > other;
    const buries = gap > 0 ? 0 : Meeting.buries | (isLater ? Meeting.losesTies : 0);
    if (moveAsOne(bodies, own, other, [x, y, z])) return buries;
    return yields | buries | (buries && !obstacles[own] && !translateAlike(bodies, own, other) ? Meeting.vents : 0);
  }

  private add(at: number): void {
    const { values, meetings } = this;
    const { records, surroundings } = this.bodies;
    const { spacing } = surroundings.domain;
    const own = meetings[at] | 0;
    const other = meetings[at + 1] | 0;
    const to = NEIGHBOUR_LENGTH * this.starts[own + 1];
    const from = other * Body.length;
    this.starts[own + 1] += this.sizes[other];
    for (let axis = 0; axis < 3; axis++) {
      const difference = records[from + Body.position + axis] - records[own * Body.length + Body.position + axis];
      values[to + axis] = (difference + meetings[at + 3 + axis]) / spacing;
    }
    const isShaped = this.sizes[other] === 2;
    values[to + 3] = isShaped ? -1 - this.kinds[other] : records[from + Body.radius] / spacing;
    values[to + 4] = meetings[at + 2];
    for (let index = 0; index < 4 && isShaped; index++)
      values[to + NEIGHBOUR_LENGTH + index] = records[from + Body.orientation + index];
  }
}
