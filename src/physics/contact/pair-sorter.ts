import { sizeOf } from "../bodies/bodies.js";
import { Body } from "../bodies/state.js";
import type { BoundaryType } from "../flow/settings.js";
import type { Stage } from "../flow/stage.js";
import { Member } from "./contact-body.js";
import { type ContactWorld, collides, reducedMass, writeWallVelocity } from "./context.js";
import type { Dashpots } from "./films/dashpots.js";
import { SqueezeOnly } from "./films/squeeze-only.js";
import type { FluidResponse } from "./fluid-response.js";
import { Lubrication } from "./lubrication.js";
import { Pair, type Pairs } from "./pairs.js";
import type { Encounter } from "./shapes/shape-pair.js";
import { Assembly, Link } from "./sub-step-system.js";

/** No gap closes faster than this many times the top speed: a body that is struck leaves at up to twice that speed. */
const CLOSING = 3;
/** Nor by more than this share of a radius when loaded springs let go. */
const RECOIL = 0.02;

/** Sorts the near pairs of a stage into those that may touch, which take sub-steps, and those that only have a film. */
export class Linker {
  readonly assembly = new Assembly();
  /** By id, the offset of the body's Member record, or −1. */
  readonly memberOf: Int32Array;
  private readonly lubrication: Lubrication;

  constructor(
    private readonly world: ContactWorld,
    private readonly fluid: FluidResponse,
  ) {
    this.memberOf = new Int32Array(world.bodies.count);
    this.lubrication = new (world.settings.squeezeOnly ? SqueezeOnly : Lubrication)(world, fluid);
  }

  /** `range` is that of the contact law. Slow films' impulses on walls are added to `wallImpulses`, three for each face. */
  link(pairs: Pairs, range: number, stage: Stage, wallImpulses: Float64Array): void {
    const { bodies, films } = this.world;
    const { assembly, lubrication } = this;
    const { records, encounters } = pairs;
    const closable = range + CLOSING * stage.duration * this.topSpeed(stage.duration);
    const selfPairs = lubrication.selfPairs.filter(({ id }) => bodies.isPresent(id));
    assembly.clear();
    this.memberOf.fill(-1);
    const selves = selfPairs.map(({ id }) => id);
    lubrication.slow.begin(pairs, films.range, selves, stage.duration);
    for (let at = 0; at < pairs.end; at += Pair.length) {
      if (!encounters?.involves(records[at + Pair.first] | 0, records[at + Pair.second] | 0))
        this.linkSpheres(records, at, closable, stage);
    }
    for (const encounter of encounters?.near ?? []) this.linkShapes(encounter, closable, stage);
    for (const { id, record } of selfPairs) {
      if (lubrication.measureSpheres(record, 0, false, stage)) this.addFilm(lubrication.sliding, id, id, stage);
    }
    lubrication.slow.finish(wallImpulses);
    // Only now do the accelerations include every slow film.
    for (let at = 0; at < assembly.membersEnd; at += Member.length) {
      const id = assembly.members[at + Member.id] | 0;
      for (let row = 0; row < 6 && id >= 0; row++) {
        assembly.members[at + Member.acceleration + row] = this.fluid.accelerations[6 * id + row];
      }
    }
    encounters?.start(assembly, this.memberOf, stage.duration);
  }

  private linkSpheres(records: Float64Array, at: number, closable: number, stage: Stage): void {
    const { world, assembly, lubrication } = this;
    const { bodies, settings } = world;
    const first = records[at + Pair.first] | 0;
    const second = records[at + Pair.second] | 0;
    const radius = bodies.radiusOf(first);
    const smaller = second < 0 ? radius : Math.min(radius, bodies.radiusOf(second));
    const mayTouch = collides(world, first, second);
    const isClose = mayTouch && records[at + Pair.gap] <= closable + RECOIL * smaller;
    const hasFilm = lubrication.measureSpheres(records, at, isClose, stage);
    if (hasFilm) this.addFilm(lubrication.sliding, first, second, stage);
    if (!isClose && !(hasFilm && mayTouch && lubrication.squeezesFast(first, second, stage))) {
      for (let index = Pair.stretch; index < Pair.stored; index++) records[at + index] = 0;
      if (hasFilm) this.addFilm(lubrication.squeezing, first, second, stage);
      return;
    }
    const link = assembly.addLink();
    const { links } = assembly;
    for (let index = 0; index < Pair.length; index++) links[link + index] = records[at + index];
    links[link + Link.firstMember] = this.enlist(first);
    links[link + Link.secondMember] = this.enlistSecond(first, second, stage);
    links[link + Link.pair] = at;
    links[link + Link.mass] = reducedMass(this.world, first, second);
    links[link + Link.smallerRadius] = smaller;
    links[link + Link.strong] = lubrication.strong;
    links[link + Link.cap] = lubrication.limit * links[link + Link.mass];
    links[link + Link.weak] = lubrication.weak;
    links[link + Link.roughness] = settings.roughness * smaller;
    links[link + Link.friction] = this.frictionOf(this.wallOf(second));
  }

  private linkShapes(encounter: Encounter, closable: number, stage: Stage): void {
    const { lubrication } = this;
    const { firstId, secondId, gap, width } = encounter;
    const mayTouch = collides(this.world, firstId, secondId);
    const isClose = mayTouch && gap <= closable + RECOIL * width;
    const hasFilm = lubrication.measureShapes(encounter, isClose, stage);
    if (hasFilm) this.addFilm(lubrication.sliding, firstId, secondId, stage);
    if (!isClose && !(hasFilm && mayTouch && lubrication.squeezesFast(firstId, secondId, stage))) {
      if (hasFilm) this.addFilm(lubrication.squeezing, firstId, secondId, stage);
      return;
    }
    encounter.mass = reducedMass(this.world, firstId, secondId);
    encounter.friction = this.frictionOf(this.wallOf(secondId));
    encounter.firstMember = this.enlist(firstId);
    encounter.secondMember = this.enlistSecond(firstId, secondId, stage);
    this.assembly.encounters.push(encounter);
  }

  /** Lets dashpots act through the stage with the resistance that they have now. */
  private addFilm(dashpots: Dashpots, first: number, second: number, stage: Stage): void {
    const { slow } = this.lubrication;
    if (!slow.isStiff(dashpots, first, second)) slow.add(dashpots, first, second);
    else this.assembly.films.keep(dashpots, this.enlist(first), this.enlistSecond(first, second, stage));
  }

  private wallOf(second: number): BoundaryType | undefined {
    return second < 0 ? this.world.flow.boundaries[-1 - second].type : undefined;
  }

  private frictionOf(wall: BoundaryType | undefined): number {
    const { model, friction } = this.world.settings;
    return wall === "slip" || model !== "soft-sphere" ? 0 : friction;
  }

  private topSpeed(duration: number): number {
    const { bodies } = this.world;
    let speed = 0;
    for (let id = 0; id < bodies.count; id++) {
      if (!bodies.isPresent(id)) continue;
      const gain = duration * sizeOf(this.fluid.accelerations, 6 * id);
      const own = sizeOf(bodies.records, id * Body.length + Body.velocity) + gain;
      speed = Math.max(speed, bodies.particles[id].shape ? own + this.sweepingSpeed(id, duration) : own);
    }
    return speed;
  }

  /** How fast turning can move a shape's surface. */
  private sweepingSpeed(id: number, duration: number): number {
    const { bodies } = this.world;
    const gain = duration * sizeOf(this.fluid.accelerations, 6 * id + 3);
    return bodies.reachOf(id) * (sizeOf(bodies.records, id * Body.length + Body.spin) + gain);
  }

  private enlist(id: number): number {
    if (this.memberOf[id] >= 0) return this.memberOf[id];
    const { records } = this.world.bodies;
    const at = this.assembly.addMember();
    const { members } = this.assembly;
    const from = id * Body.length;
    for (let axis = 0; axis < 3; axis++) members[at + Member.position + axis] = records[from + Body.position + axis];
    for (let row = 0; row < 6; row++) members[at + Member.velocity + row] = records[from + Body.velocity + row];
    for (let index = 0; index < 36; index++)
      members[at + Member.mobility + index] = this.fluid.mobilities[36 * id + index];
    members[at + Member.radius] = records[from + Body.radius];
    members[at + Member.id] = id;
    this.lubrication.slow.writeEase(id, members, at + Member.ease);
    this.memberOf[id] = at;
    return at;
  }

  /** The second body of a pair, or the point of a face beneath the first. */
  private enlistSecond(id: number, second: number, { startTime, duration }: Stage): number {
    if (second >= 0) return this.enlist(second);
    const { bodies, space } = this.world;
    const face = -1 - second;
    const at = this.assembly.addMember();
    const { members } = this.assembly;
    const point = at + Member.position;
    for (let axis = 0; axis < 3; axis++)
      members[point + axis] = bodies.records[id * Body.length + Body.position + axis];
    members[point + (face >> 1)] = space.wallPosition(face);
    members[at + Member.id] = second;
    writeWallVelocity(this.world, face, id, startTime + duration / 2, members, at + Member.velocity);
    return at;
  }
}
