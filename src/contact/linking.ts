import { type Bodies, sizeOf } from "../bodies/bodies.js";
import type { Hydrodynamics } from "../bodies/hydrodynamics.js";
import { Body } from "../bodies/state.js";
import type { FlowSettings } from "../flow/settings.js";
import type { Stage } from "../flow/stage.js";
import { evaluate } from "../formula/evaluate.js";
import { Assembly, Link, Member } from "./assembly.js";
import type { Space } from "./geometry.js";
import { FILM_RANGE, filmFactor, filmResistance, WALL_RESISTANCE } from "./lubrication.js";
import { dot, Pair, type Pairs } from "./pairs.js";
import type { ContactSettings } from "./settings.js";

/** No gap closes faster than this many times the top speed: a body that is struck leaves at up to twice that speed. */
const CLOSING = 3;
/** Nor by more than this share of a radius when loaded springs let go. */
const RECOIL = 0.02;
/** A film that stops more than this share of an approach within the stage needs sub-steps. */
const STIFF_FILM = 0.05;

export interface ContactWorld {
  bodies: Bodies;
  space: Space;
  flow: FlowSettings;
  settings: ContactSettings;
  /** For each free body, its mass and its shell's over the fluid's density. Infinite for the others. */
  masses: Float64Array;
  leavesFixedSolids: boolean;
}

/** Sorts the near pairs of a stage into those that may touch, which take sub-steps, and those that only squeeze a film. */
export class Linker {
  readonly assembly = new Assembly();
  /** By id, the offset of the body's Member record, or −1. */
  readonly memberOf: Int32Array;

  constructor(
    private readonly world: ContactWorld,
    private readonly hydrodynamics: Hydrodynamics,
  ) {
    this.memberOf = new Int32Array(world.bodies.count);
  }

  /** `range` is that of the contact law. Film forces on walls are added to `wallImpulses`, three for each face. */
  link(pairs: Pairs, range: number, stage: Stage, wallImpulses: Float64Array): void {
    const { bodies, masses, flow, settings } = this.world;
    const { dimension, spacing } = this.world.space.domain;
    const { assembly } = this;
    const { records } = pairs;
    const closable = range + CLOSING * stage.duration * this.topSpeed(stage.duration);
    assembly.clear();
    this.memberOf.fill(-1);
    for (let at = 0; at < pairs.end; at += Pair.length) {
      const first = records[at + Pair.first] | 0;
      const second = records[at + Pair.second] | 0;
      const wall = second < 0 ? flow.boundaries[-1 - second].type : undefined;
      const mass = 1 / (1 / masses[first] + (wall ? 0 : 1 / masses[second]));
      if (mass === Number.POSITIVE_INFINITY || (!wall && (this.isLeft(first) || this.isLeft(second)))) continue;
      const radius = bodies.radiusOf(first);
      const other = wall ? Number.POSITIVE_INFINITY : bodies.radiusOf(second);
      const smaller = Math.min(radius, other);
      const share = settings.lubrication ? (wall ? (WALL_RESISTANCE[wall] ?? 0) : 1) : 0;
      const film = share * filmFactor(dimension, flow.kinematicViscosity, 1 / (1 / radius + 1 / other));
      const gap = records[at + Pair.gap];
      const filmRange = film > 0 ? FILM_RANGE[wall ? "wall" : "pair"] * spacing : 0;
      const resistance = filmResistance(dimension, film, gap, filmRange, settings.roughness * smaller);
      if (gap > closable + RECOIL * smaller && resistance * stage.duration < STIFF_FILM * mass) {
        for (let index = Pair.stretch; index < Pair.stored; index++) records[at + index] = 0;
        if (resistance > 0) this.squeeze(records, at, resistance, stage.duration, wallImpulses);
        continue;
      }
      const link = assembly.addLink();
      const { links } = assembly;
      for (let index = 0; index < Pair.length; index++) links[link + index] = records[at + index];
      links[link + Link.firstMember] = this.enlist(first);
      links[link + Link.secondMember] = wall ? this.enlistWall(-1 - second, first, stage) : this.enlist(second);
      links[link + Link.pair] = at;
      links[link + Link.mass] = mass;
      links[link + Link.smallerRadius] = smaller;
      links[link + Link.film] = film;
      links[link + Link.roughness] = settings.roughness * smaller;
      links[link + Link.filmRange] = filmRange;
      links[link + Link.friction] = wall === "slip" || settings.model !== "soft-sphere" ? 0 : settings.friction;
    }
    // Only now do the accelerations include every wide film.
    for (let at = 0; at < assembly.membersEnd; at += Member.length) {
      const id = assembly.members[at + Member.id] | 0;
      for (let row = 0; row < 6 && id >= 0; row++) {
        assembly.members[at + Member.acceleration + row] = this.hydrodynamics.accelerations[6 * id + row];
      }
    }
  }

  private isLeft(id: number): boolean {
    return this.world.leavesFixedSolids && this.world.bodies.particles[id].motion === "fixed";
  }

  private topSpeed(duration: number): number {
    const { bodies } = this.world;
    let speed = 0;
    for (let id = 0; id < bodies.count; id++) {
      if (!bodies.isPresent(id)) continue;
      const gain = duration * sizeOf(this.hydrodynamics.accelerations, 6 * id);
      speed = Math.max(speed, sizeOf(bodies.records, id * Body.length + Body.velocity) + gain);
    }
    return speed;
  }

  /** A wide film's force hardly changes within the stage, so it joins the bodies' accelerations. */
  private squeeze(
    pairs: Float64Array,
    at: number,
    resistance: number,
    duration: number,
    wallImpulses: Float64Array,
  ): void {
    const { records } = this.world.bodies;
    const { accelerations, mobilities } = this.hydrodynamics;
    const first = pairs[at + Pair.first] | 0;
    const second = pairs[at + Pair.second] | 0;
    const normal = at + Pair.normal;
    const secondSpeed = second < 0 ? 0 : dot(records, second * Body.length + Body.velocity, pairs, normal);
    const force = resistance * (secondSpeed - dot(records, first * Body.length + Body.velocity, pairs, normal));
    for (let row = 0; row < 6; row++) {
      accelerations[6 * first + row] += force * dot(mobilities, 36 * first + 6 * row, pairs, normal);
      if (second >= 0) accelerations[6 * second + row] -= force * dot(mobilities, 36 * second + 6 * row, pairs, normal);
      else if (row < 3) wallImpulses[3 * (-1 - second) + row] -= duration * force * pairs[normal + row];
    }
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
      members[at + Member.mobility + index] = this.hydrodynamics.mobilities[36 * id + index];
    members[at + Member.radius] = records[from + Body.radius];
    members[at + Member.id] = id;
    this.memberOf[id] = at;
    return at;
  }

  /** The point of a face beneath a body. A wall slides there as the case says; an inflow is a plate at rest. */
  private enlistWall(face: number, id: number, { startTime, duration }: Stage): number {
    const { bodies, space, flow } = this.world;
    const at = this.assembly.addMember();
    const { members } = this.assembly;
    const point = at + Member.position;
    for (let axis = 0; axis < 3; axis++)
      members[point + axis] = bodies.records[id * Body.length + Body.position + axis];
    members[point + (face >> 1)] = space.wallPosition(face);
    members[at + Member.id] = -1;
    const { type, velocity } = flow.boundaries[face];
    for (let axis = 0; axis < 3 && type === "wall"; axis++) {
      if (axis === face >> 1) continue;
      const time = startTime + duration / 2;
      members[at + Member.velocity + axis] = evaluate(
        velocity[axis],
        members[point],
        members[point + 1],
        members[point + 2],
        time,
      );
    }
    return at;
  }
}
