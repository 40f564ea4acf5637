import { acrossCuts } from "../../../geometry/collision/periodic-cuts.js";
import { Search } from "../../../geometry/collision/search.js";
import { Placed, sphereSurface, surfaceOf, wallSurface } from "../../../geometry/collision/surface.js";
import { combined, inwardOf, shiftsWithin } from "../../../geometry/neighbours/space.js";
import { rotationMatrix } from "../../../geometry/rotation.js";
import { solidOf } from "../../../geometry/shapes/solid.js";
import { AXES, Vector } from "../../../geometry/vector.js";
import { perAxis, type Triple } from "../../../grid/domain.js";
import { FIRST_FREE } from "../../bodies/inertia.js";
import { Body } from "../../bodies/state.js";
import { type ContactWorld, collides } from "../context.js";
import type { Assembly } from "../sub-step-system.js";
import { History } from "./history.js";
import { Rotor } from "./rotation-integrator.js";
import { Encounter, type Rules } from "./shape-pair.js";

/** The share of their slack that springs take up in a step, slowly enough that it lifts a body without throwing it. */
const RECOVERY = 0.02;

const scratch = new Vector();
const other = new Vector();

/** The near pairs in which a body has a shape, and their history. */
export class Encounters {
  /** Those on which contact or a film acts, in the order of the pairs. */
  readonly near: Encounter[] = [];
  private readonly rules: Rules;
  private readonly placed: Placed[];
  private readonly rotors: (Rotor | undefined)[] = [];
  /** By face. */
  private readonly walls: Placed[] = [];
  /** By pair, with one for each periodic image that took sub-steps in the last stage. */
  private readonly histories = new Map<number, number[][]>();

  /** `range` is that of the contact law, and gaps are measured up to `reach`. */
  constructor(
    private readonly world: ContactWorld,
    range: number,
    reach: number,
  ) {
    const { bodies, space } = world;
    const { dimension } = space.domain;
    this.rules = { search: new Search(dimension), dimension, range, reach };
    this.placed = bodies.particles.map(({ shape }, id) =>
      shape
        ? new Placed(surfaceOf(shape), bodies.reachOf(id))
        : new Placed(sphereSurface(bodies.radiusOf(id), dimension), 0),
    );
    for (const face of space.walls) {
      const axis = AXES[face >> 1];
      this.walls[face] = new Placed(wallSurface(axis.clone().scale(inwardOf(face))), 0);
      this.walls[face].position.add(axis, space.wallPosition(face));
    }
  }

  isShaped(id: number): boolean {
    return id >= 0 && this.world.bodies.particles[id].shape !== undefined;
  }

  involves(first: number, second: number): boolean {
    return this.isShaped(first) || this.isShaped(second);
  }

  halfWidthOf(id: number): number {
    return this.placed[id].surface.halfWidth;
  }

  /** Starts a new list, at the bodies' present positions. */
  begin(): void {
    const { records } = this.world.bodies;
    this.near.length = 0;
    for (const [id, { position, rotation }] of this.placed.entries()) {
      position.read(records, id * Body.length + Body.position);
      if (this.isShaped(id)) rotationMatrix(rotation, records, id * Body.length + Body.orientation);
    }
  }

  /** The shifts at which two bodies, one at least an obstacle, may be near. */
  imagesOf(first: number, second: number): Triple[] {
    const { bodies, space } = this.world;
    const pair = [bodies.particles[first], bodies.particles[second]];
    const isEndless = pair.some(({ shape }) => shape?.inverted);
    const limit = bodies.reachOf(first) + bodies.reachOf(second) + this.rules.reach;
    const along = (axis: number): number[] => {
      if (pair.some(({ obstacle }) => obstacle?.spans[axis]) || (isEndless && space.periods[axis] === 0)) return [0];
      const difference = this.placed[first].position.along(axis) - this.placed[second].position.along(axis);
      return shiftsWithin(difference, space.periods[axis], limit);
    };
    return combined(perAxis(along));
  }

  /** Returns the gap of a pair, and lists it if contact or a film may act. A wall is −1 − face. */
  meet(first: number, second: number, shift: readonly number[]): number {
    const { world, rules, placed } = this;
    const { shifts, keeps } = this.cutOf(first, second, shift) ?? { shifts: [Vector.of(shift)] };
    const filmRange = world.films.between(first, second)?.range ?? 0;
    const mayTouch = collides(world, first, second);
    const bound =
      second >= 0 && !mayTouch ? Math.min(...shifts.map((each) => this.leastGap(first, second, each))) : undefined;
    if (bound !== undefined && (filmRange === 0 || bound >= filmRange)) return bound;
    const surface = second < 0 ? this.walls[-1 - second] : placed[second];
    const encounter = new Encounter(rules, first, second, placed[first], surface, shifts, keeps);
    const { obstacle } = world.bodies.particles[first];
    const spans = keeps && (obstacle ?? world.bodies.particles[second].obstacle)?.spans;
    if (spans) encounter.spanning = { isFirst: obstacle !== undefined, spans };
    encounter.find(filmRange, 0);
    if (encounter.gap < Math.max(mayTouch ? rules.reach : 0, filmRange)) this.near.push(encounter);
    return bound ?? encounter.gap;
  }

  /** Readies the linked encounters, and their bodies, for the sub-steps of a stage. */
  start({ members, encounters, rotors }: Assembly, memberOf: Int32Array, duration: number): void {
    const { bodies, space } = this.world;
    const ids = new Set<number>();
    for (const encounter of encounters) {
      encounter.resume(members, this.historyOf(encounter));
      ids.add(encounter.firstId);
      if (encounter.secondId >= 0) ids.add(encounter.secondId);
    }
    for (const id of ids) {
      const { shape, motion, obstacle } = bodies.particles[id];
      const tumbles = space.domain.dimension === 3 && shape !== undefined && !obstacle && FIRST_FREE[motion] < 6;
      const rotor = this.rotors[id] ?? new Rotor(this.placed[id], tumbles);
      this.rotors[id] = rotor;
      rotor.begin(members, memberOf[id], duration);
      rotors.push(rotor);
    }
  }

  /** Keeps the history at the end of a stage, which is this share of its step. */
  remember({ encounters }: Assembly, share: number): void {
    this.histories.clear();
    for (const encounter of encounters) this.keep(encounter.history(RECOVERY * share));
  }

  /** The histories, after the count of their numbers. */
  save(): number[] {
    const numbers = [...this.histories.values()].flat(2);
    return [numbers.length, ...numbers];
  }

  /** Returns how many numbers were its own. */
  load(saved: Float64Array): number {
    this.histories.clear();
    for (let at = 1; at <= saved[0]; at += saved[at + History.end])
      this.keep(Array.from(saved.subarray(at, at + saved[at + History.end])));
    return 1 + saved[0];
  }

  private keyOf(first: number, second: number): number {
    return second * this.placed.length + first;
  }

  private keep(history: number[]): void {
    const key = this.keyOf(history[History.first], history[History.second]);
    const images = this.histories.get(key);
    if (images) images.push(history);
    else this.histories.set(key, [history]);
  }

  /** Wrapping moves a body against an obstacle that spans the box, so there the distance does not tell. */
  private historyOf({ firstId, secondId, first, second, shifts, keeps }: Encounter): number[] | undefined {
    const images = this.histories.get(this.keyOf(firstId, secondId));
    if (secondId < 0 || (keeps && images?.length === 1)) return images?.[0];
    scratch.difference(first.position, second.position).add(shifts[0]);
    return images?.find((history) => Vector.of(history, History.between).distanceTo(scratch) < this.rules.reach);
  }

  private cutOf(first: number, second: number, shift: readonly number[]): ReturnType<typeof acrossCuts> | undefined {
    if (second < 0) return undefined;
    const { bodies, space } = this.world;
    const [id, obstacle] = bodies.particles[first].obstacle ? [second, first] : [first, second];
    const spans = bodies.particles[obstacle].obstacle?.spans;
    if (!spans?.includes(true) || bodies.particles[id].obstacle) return undefined;
    const limit = bodies.reachOf(id) + this.rules.reach;
    return acrossCuts(space.domain, spans, this.placed[id].position, limit, id === first, shift);
  }

  /** A lower bound that holds however deeply two bodies overlap: each one's distance from the sphere around the other. */
  private leastGap(first: number, second: number, shift: Vector): number {
    const { bodies } = this.world;
    scratch.difference(this.placed[first].position, this.placed[second].position).add(shift);
    const boundFrom = (id: number, around: number, sign: number): number => {
      const { shape } = bodies.particles[id];
      if (!shape || bodies.particles[around].shape?.inverted) return -bodies.reachOf(id) - bodies.reachOf(around);
      const { x, y, z } = other.copy(scratch).scale(sign).transformBack(this.placed[id].rotation);
      return solidOf(shape).distance(x, y, z) - bodies.reachOf(around);
    };
    return Math.max(boundFrom(first, second, -1), boundFrom(second, first, 1));
  }
}
