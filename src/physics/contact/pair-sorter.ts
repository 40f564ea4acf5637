import { facePosition } from "../../grid/box-faces.js";
import { sizeOf } from "../bodies/bodies.js";
import { Body } from "../bodies/state.js";
import type { Stage } from "../flow/stage.js";
import { ContactBody } from "./contact-body.js";
import { type ContactContext, collides, reducedMass, writeWallVelocity } from "./context.js";
import type { Dashpots } from "./films/dashpots.js";
import { SqueezeOnly } from "./films/squeeze-only.js";
import type { FluidResponse } from "./fluid-response.js";
import { Lubrication } from "./lubrication.js";
import { Pair, type Pairs } from "./pairs.js";
import type { ShapePair } from "./shapes/shape-pair.js";
import { SpherePair, SubStepSystem } from "./sub-step-system.js";

/** No gap closes faster than this many times the top speed: a body that is struck leaves at up to twice that speed. */
const CLOSING = 3;
/** Nor by more than this share of a radius when loaded springs let go. */
const RECOIL = 0.02;

/** Sorts the near pairs of a stage into those that may touch, which take sub-steps, and those that only have a film. */
export class PairSorter {
  readonly system = new SubStepSystem();
  /** By id, the offset of the body's ContactBody record, or −1. */
  readonly offsetOf: Int32Array;
  private readonly lubrication: Lubrication;

  constructor(
    private readonly context: ContactContext,
    private readonly fluid: FluidResponse,
  ) {
    this.offsetOf = new Int32Array(context.bodies.count);
    this.lubrication = new (context.settings.squeezeOnly ? SqueezeOnly : Lubrication)(context, fluid);
  }

  /** Before `sort`. Returns the number of films on each body, which is whole only for the own ones. */
  countFilms(pairs: Pairs): Int32Array {
    const { slow } = this.lubrication;
    const selves = this.selfPairs().map(({ id }) => id);
    slow.count(pairs, this.context.films.range, selves);
    return slow.counts;
  }

  /** The fastest that any surface of the bodies moved here may be by the end of the stage. */
  topSpeed(duration: number): number {
    const { bodies } = this.context;
    let speed = 0;
    for (let id = 0; id < bodies.count; id++) {
      if (!bodies.isActive(id) && !bodies.isObstacle(id)) continue;
      const gain = duration * sizeOf(this.fluid.accelerations, 6 * id);
      const own = sizeOf(bodies.records, id * Body.length + Body.velocity) + gain;
      speed = Math.max(speed, bodies.particles[id].shape ? own + this.turningSpeed(id, duration) : own);
    }
    return speed;
  }

  /** `range` is that of the contact law. Slow films' impulses on walls are added to `wallImpulses`, three for each face. */
  sort(pairs: Pairs, range: number, topSpeed: number, stage: Stage, wallImpulses: Float64Array): void {
    const { system, lubrication } = this;
    const { records, shapePairs } = pairs;
    const closable = range + CLOSING * stage.duration * topSpeed;
    system.clear();
    this.offsetOf.fill(-1);
    lubrication.slow.begin(stage.duration, shapePairs !== undefined);
    for (let at = 0; at < pairs.end; at += Pair.length) {
      if (!shapePairs?.involves(records[at + Pair.first] | 0, records[at + Pair.second] | 0))
        this.sortSpheres(records, at, closable, stage);
    }
    for (const pair of shapePairs?.near ?? []) this.sortShapes(pair, closable, stage);
    for (const { id, record } of this.selfPairs()) {
      if (lubrication.measureSpheres(record, 0, false, stage)) this.addFilm(lubrication.sliding, id, id, stage);
    }
    lubrication.slow.finish(wallImpulses);
    // Only now do the accelerations include every slow film.
    for (let at = 0; at < system.bodiesEnd; at += ContactBody.length) {
      const id = system.bodies[at + ContactBody.id] | 0;
      for (let row = 0; row < 6 && id >= 0; row++) {
        system.bodies[at + ContactBody.acceleration + row] = this.fluid.accelerations[6 * id + row];
      }
    }
    if (shapePairs)
      system.rotations = shapePairs.start(system.shapePairs, system.bodies, this.offsetOf, stage.duration);
  }

  private sortSpheres(records: Float64Array, at: number, closable: number, stage: Stage): void {
    const { context, system, lubrication } = this;
    const { bodies, settings } = context;
    const first = records[at + Pair.first] | 0;
    const second = records[at + Pair.second] | 0;
    const radius = bodies.radiusOf(first);
    const smaller = second < 0 ? radius : Math.min(radius, bodies.radiusOf(second));
    const isClose = collides(context, first, second) && records[at + Pair.gap] <= closable + RECOIL * smaller;
    const hasFilm = lubrication.measureSpheres(records, at, isClose, stage);
    if (!(hasFilm ? this.sortFilm(first, second, isClose, stage) : isClose)) {
      for (let index = Pair.stretch; index < Pair.stored; index++) records[at + index] = 0;
      return;
    }
    const pair = system.addPair();
    const { pairs } = system;
    for (let index = 0; index < Pair.length; index++) pairs[pair + index] = records[at + index];
    pairs[pair + SpherePair.firstBody] = this.addBody(first);
    pairs[pair + SpherePair.secondBody] = this.addSecondBody(first, second, stage);
    pairs[pair + SpherePair.record] = at;
    pairs[pair + SpherePair.mass] = reducedMass(this.context, first, second);
    pairs[pair + SpherePair.smallerRadius] = smaller;
    pairs[pair + SpherePair.leading] = lubrication.leading;
    pairs[pair + SpherePair.cap] = lubrication.limit * pairs[pair + SpherePair.mass];
    pairs[pair + SpherePair.weaker] = lubrication.weaker;
    pairs[pair + SpherePair.roughness] = settings.roughness * smaller;
    pairs[pair + SpherePair.friction] = this.frictionOf(second);
  }

  private sortShapes(pair: ShapePair, closable: number, stage: Stage): void {
    const { firstId, secondId, gap, width } = pair;
    const isClose = collides(this.context, firstId, secondId) && gap <= closable + RECOIL * width;
    const hasFilm = this.lubrication.measureShapes(pair, isClose, stage);
    if (!(hasFilm ? this.sortFilm(firstId, secondId, isClose, stage) : isClose)) return;
    pair.mass = reducedMass(this.context, firstId, secondId);
    pair.friction = this.frictionOf(secondId);
    pair.firstBody = this.addBody(firstId);
    pair.secondBody = this.addSecondBody(firstId, secondId, stage);
    this.system.shapePairs.push(pair);
  }

  /** Adds the film that was last measured. Returns true if the pair takes sub-steps, which then see to its squeezing. */
  private sortFilm(first: number, second: number, isClose: boolean, stage: Stage): boolean {
    const { context, lubrication } = this;
    this.addFilm(lubrication.sliding, first, second, stage);
    if (isClose || (collides(context, first, second) && lubrication.squeezesFast(first, second, stage))) return true;
    this.addFilm(lubrication.squeezing, first, second, stage);
    return false;
  }

  /** Lets dashpots act through the stage with the resistance that they have now. */
  private addFilm(dashpots: Dashpots, first: number, second: number, stage: Stage): void {
    const { slow } = this.lubrication;
    if (!slow.isStiff(dashpots, first, second)) slow.add(dashpots, first, second);
    else this.system.films.keep(dashpots, this.addBody(first), this.addSecondBody(first, second, stage));
  }

  private frictionOf(second: number): number {
    const { flow, settings } = this.context;
    const isSlip = second < 0 && flow.boundaries[-1 - second].type === "slip";
    return isSlip || settings.model !== "soft-sphere" ? 0 : settings.friction;
  }

  private selfPairs(): Lubrication["selfPairs"] {
    return this.lubrication.selfPairs.filter(({ id }) => this.context.bodies.isPresent(id));
  }

  /** How fast turning can move a shape's surface. */
  private turningSpeed(id: number, duration: number): number {
    const { bodies } = this.context;
    const gain = duration * sizeOf(this.fluid.accelerations, 6 * id + 3);
    return bodies.reachOf(id) * (sizeOf(bodies.records, id * Body.length + Body.spin) + gain);
  }

  private addBody(id: number): number {
    if (this.offsetOf[id] >= 0) return this.offsetOf[id];
    const { records } = this.context.bodies;
    const at = this.system.addBody();
    const { bodies: states } = this.system;
    const from = id * Body.length;
    for (let axis = 0; axis < 3; axis++)
      states[at + ContactBody.position + axis] = records[from + Body.position + axis];
    for (let row = 0; row < 6; row++) states[at + ContactBody.velocity + row] = records[from + Body.velocity + row];
    for (let index = 0; index < 36; index++)
      states[at + ContactBody.mobility + index] = this.fluid.mobilities[36 * id + index];
    states[at + ContactBody.radius] = records[from + Body.radius];
    states[at + ContactBody.id] = id;
    states[at + ContactBody.isAnchor] = Number(this.context.bodies.isObstacle(id));
    this.lubrication.slow.writeMaxMobility(id, states, at + ContactBody.maxMobility);
    this.offsetOf[id] = at;
    return at;
  }

  /** The second body of a pair, or the point of a face beneath the first. */
  private addSecondBody(id: number, second: number, { startTime, duration }: Stage): number {
    if (second >= 0) return this.addBody(second);
    const { bodies } = this.context;
    const face = -1 - second;
    const at = this.system.addBody();
    const { bodies: states } = this.system;
    const point = at + ContactBody.position;
    for (let axis = 0; axis < 3; axis++) states[point + axis] = bodies.records[id * Body.length + Body.position + axis];
    states[point + (face >> 1)] = facePosition(bodies.surroundings.domain, face);
    states[at + ContactBody.id] = second;
    states[at + ContactBody.isAnchor] = 1;
    writeWallVelocity(this.context, face, id, startTime + duration / 2, states, at + ContactBody.velocity);
    return at;
  }
}
