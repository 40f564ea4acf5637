import type { Bodies } from "../../bodies/bodies.js";
import { rowTimes } from "../../bodies/inertia.js";
import { Body } from "../../bodies/state.js";
import type { FluidResponse } from "../fluid-response.js";
import { Pair, type Pairs } from "../pairs.js";
import { Dashpot, type Dashpots } from "./dashpots.js";

/** A film that stops more than this share of a motion within the stage needs sub-steps. */
export const STIFF = 0.05;
/** The limits on stiffness allow for this many films on a body. One that has more counts as that much lighter. */
const NEIGHBOURS = 12;
const FACES = 6;

/** The films whose force hardly changes within a stage, so that it joins the bodies' accelerations. */
export class SlowFilms {
  /** By slot: each body, then each face. Six velocities, two numbers as in ContactBody.maxMobility, and six loads. */
  readonly motions: Float64Array;
  private readonly maxMobilities: Float64Array;
  private readonly loads: Float64Array;
  /** By id, the number of near pairs. Only those bodies are kept up to date that have any. */
  readonly counts: Int32Array;
  private duration = 0;

  /** Films that `areCapped` need no solve, and feel all bodies as they move at the start of the stage. */
  constructor(
    private readonly bodies: Bodies,
    private readonly fluid: FluidResponse,
    private readonly areCapped: boolean,
  ) {
    this.motions = new Float64Array(6 * (bodies.count + FACES));
    this.maxMobilities = new Float64Array(2 * (bodies.count + FACES));
    this.loads = new Float64Array(6 * (bodies.count + FACES));
    this.counts = new Int32Array(bodies.count);
  }

  /** A face is −1 − face. */
  slotOf(id: number): number {
    return id < 0 ? this.bodies.count - 1 - id : id;
  }

  /** Counts each body's pairs with a gap below `range`, and one more for each time that it is among the `others`. */
  count({ records, end }: Pairs, range: number, others: readonly number[]): void {
    const { counts } = this;
    counts.fill(0);
    for (const id of others) counts[id]++;
    for (let at = 0; at < end; at += Pair.length) {
      if (records[at + Pair.gap] >= range) continue;
      counts[records[at + Pair.first] | 0]++;
      if (records[at + Pair.second] >= 0) counts[records[at + Pair.second] | 0]++;
    }
  }

  /** A pair with a shape has points, and so asks for its bodies' motion, a little beyond the range. */
  begin(duration: number, hasShapes: boolean): void {
    const { counts } = this;
    this.duration = duration;
    for (let id = 0; id < counts.length; id++) if (counts[id] > 0 || hasShapes) this.ready(id);
  }

  isStiff(dashpots: Dashpots, first: number, second: number): boolean {
    for (let at = 0; at < dashpots.end; at += Dashpot.length) {
      if (this.duration * dashpots.stiffness(at, this.maxMobilities, 2 * first, 2 * this.slotOf(second)) > STIFF)
        return true;
    }
    return false;
  }

  add(dashpots: Dashpots, first: number, second: number): void {
    const other = 6 * this.slotOf(second);
    for (let at = 0; at < dashpots.end; at += Dashpot.length) {
      const force = -dashpots.values[at + Dashpot.resistance] * dashpots.rate(at, this.motions, 6 * first, other);
      dashpots.push(at, force, this.loads, 6 * first, other);
    }
  }

  /** Hands over the forces. `wallImpulses` has three numbers for each face. */
  finish(wallImpulses: Float64Array): void {
    const { loads, counts, duration, fluid } = this;
    const { accelerations, mobilities } = fluid;
    for (let id = 0; id < counts.length; id++) {
      if (counts[id] === 0) continue;
      for (let row = 0; row < 6; row++)
        accelerations[6 * id + row] += rowTimes(mobilities, 36 * id + 6 * row, loads, 6 * id);
      fluid.addFilmImpulse(id, loads, 6 * id, duration);
    }
    for (let face = 0; face < FACES; face++) {
      const at = 6 * (counts.length + face);
      for (let axis = 0; axis < 3; axis++) wallImpulses[3 * face + axis] += duration * loads[at + axis];
      loads.fill(0, at, at + 6);
    }
  }

  /** Writes a body's two largest mobilities, as in its ContactBody record. */
  writeMaxMobility(id: number, target: Float64Array, at: number): void {
    const { mobilities } = this.fluid;
    const crowding = this.areCapped ? 0 : Math.max(1, this.counts[id] / NEIGHBOURS);
    for (let index = 0, from = 36 * id; index < 2; index++, from += 21)
      target[at + index] = crowding * Math.max(mobilities[from], mobilities[from + 7], mobilities[from + 14]);
  }

  private ready(id: number): void {
    const { bodies } = this;
    const { accelerations } = this.fluid;
    // A given velocity is known at the middle of the stage.
    const lead = bodies.particles[id].prescribed && !this.areCapped ? this.duration / 2 : 0;
    this.writeMaxMobility(id, this.maxMobilities, 2 * id);
    for (let row = 0; row < 6; row++) {
      this.motions[6 * id + row] =
        bodies.records[id * Body.length + Body.velocity + row] + lead * accelerations[6 * id + row];
      this.loads[6 * id + row] = 0;
    }
  }
}
