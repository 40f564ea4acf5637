import { sizeOf } from "../bodies/bodies.js";
import type { Hydrodynamics } from "../bodies/hydrodynamics.js";
import { Body } from "../bodies/state.js";
import type { BoundaryType } from "../flow/settings.js";
import type { Stage } from "../flow/stage.js";
import { evaluate } from "../formula/evaluate.js";
import { Assembly, Link, Member } from "./assembly.js";
import { FILM_RANGE, filmFactor, filmResistance, WALL_RESISTANCE } from "./lubrication.js";
import { dot, Pair, type Pairs } from "./pairs.js";
import type { Encounter } from "./shapes/encounter.js";
import { squeezeFilm, totalResistance } from "./shapes/films.js";
import { type ContactWorld, collides } from "./world.js";

/** No gap closes faster than this many times the top speed: a body that is struck leaves at up to twice that speed. */
const CLOSING = 3;
/** Nor by more than this share of a radius when loaded springs let go. */
const RECOIL = 0.02;
/** A film that stops more than this share of an approach within the stage needs sub-steps. */
const STIFF_FILM = 0.05;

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
    const { bodies, flow, settings } = this.world;
    const { dimension, spacing } = this.world.space.domain;
    const { assembly } = this;
    const { records, encounters } = pairs;
    const closable = range + CLOSING * stage.duration * this.topSpeed(stage.duration);
    assembly.clear();
    this.memberOf.fill(-1);
    for (let at = 0; at < pairs.end; at += Pair.length) {
      const first = records[at + Pair.first] | 0;
      const second = records[at + Pair.second] | 0;
      if (!collides(this.world, first, second) || encounters?.involves(first, second)) continue;
      const wall = this.wallOf(second);
      const mass = this.massOf(first, second);
      const radius = bodies.radiusOf(first);
      const other = wall ? Number.POSITIVE_INFINITY : bodies.radiusOf(second);
      const smaller = Math.min(radius, other);
      const film =
        this.filmShareOf(wall) * filmFactor(dimension, flow.kinematicViscosity, 1 / (1 / radius + 1 / other));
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
      links[link + Link.friction] = this.frictionOf(wall);
    }
    for (const encounter of encounters?.near ?? []) this.linkShapes(encounter, closable, stage, wallImpulses);
    // Only now do the accelerations include every wide film.
    for (let at = 0; at < assembly.membersEnd; at += Member.length) {
      const id = assembly.members[at + Member.id] | 0;
      for (let row = 0; row < 6 && id >= 0; row++) {
        assembly.members[at + Member.acceleration + row] = this.hydrodynamics.accelerations[6 * id + row];
      }
    }
    encounters?.start(assembly, this.memberOf, stage.duration);
  }

  private linkShapes(encounter: Encounter, closable: number, stage: Stage, wallImpulses: Float64Array): void {
    const { bodies, flow, settings } = this.world;
    const { dimension, spacing } = this.world.space.domain;
    const { firstId, secondId, gap, width } = encounter;
    const wall = this.wallOf(secondId);
    encounter.mass = this.massOf(firstId, secondId);
    encounter.friction = this.frictionOf(wall);
    encounter.viscosity = this.filmShareOf(wall) * flow.kinematicViscosity;
    encounter.roughness = settings.roughness * width;
    encounter.filmRange = encounter.viscosity > 0 ? FILM_RANGE[wall ? "wall" : "pair"] * spacing : 0;
    const resistance = gap < encounter.filmRange ? totalResistance(encounter, dimension) : 0;
    if (gap > closable + RECOIL * width && resistance * stage.duration < STIFF_FILM * encounter.mass) {
      if (resistance === 0) return;
      squeezeFilm(encounter, resistance, bodies.records, this.hydrodynamics, stage.duration);
      if (wall) encounter.impulse.addTo(wallImpulses, 3 * (-1 - secondId), -1);
      return;
    }
    encounter.firstMember = this.enlist(firstId);
    encounter.secondMember = wall ? this.enlistWall(-1 - secondId, firstId, stage) : this.enlist(secondId);
    this.assembly.encounters.push(encounter);
  }

  private wallOf(second: number): BoundaryType | undefined {
    return second < 0 ? this.world.flow.boundaries[-1 - second].type : undefined;
  }

  /** The reduced mass. */
  private massOf(first: number, second: number): number {
    const { masses } = this.world;
    return 1 / (1 / masses[first] + (second < 0 ? 0 : 1 / masses[second]));
  }

  private filmShareOf(wall: BoundaryType | undefined): number {
    return this.world.settings.lubrication ? (wall ? (WALL_RESISTANCE[wall] ?? 0) : 1) : 0;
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
      const gain = duration * sizeOf(this.hydrodynamics.accelerations, 6 * id);
      const own = sizeOf(bodies.records, id * Body.length + Body.velocity) + gain;
      speed = Math.max(speed, bodies.particles[id].shape ? own + this.sweepingSpeed(id, duration) : own);
    }
    return speed;
  }

  /** How fast turning can move a shape's surface. */
  private sweepingSpeed(id: number, duration: number): number {
    const { bodies } = this.world;
    const gain = duration * sizeOf(this.hydrodynamics.accelerations, 6 * id + 3);
    return bodies.reachOf(id) * (sizeOf(bodies.records, id * Body.length + Body.spin) + gain);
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
