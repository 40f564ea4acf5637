import { InputError } from "../../errors.js";
import { Space } from "../../geometry/neighbours/space.js";
import type { Bodies } from "../bodies/bodies.js";
import { type FlowSettings, solidFaces } from "../flow/settings.js";
import { STAGE_PARTS, type Stage } from "../flow/stage.js";
import { Member } from "./contact-body.js";
import { type GridGaps, MARKER_GAPS } from "./films/grid-gaps.js";
import { FilmRules } from "./films/rules.js";
import type { FluidResponse } from "./fluid-response.js";
import { createLaw } from "./laws.js";
import { Linker } from "./pair-sorter.js";
import { Pair, Pairs } from "./pairs.js";
import type { ContactSettings } from "./settings.js";
import { Encounters } from "./shapes/shape-pairs.js";
import { nextFrequency } from "./stiffness.js";
import { type ContactLaw, Link } from "./sub-step-system.js";
import { takeSubSteps } from "./sub-steps.js";

/** Offsets into the numbers that sum up contact. A checkpoint holds them, then the history of any shapes, then that of the spheres. */
export const Tally = {
  frequency: 0,
  /** Pairs that pushed on each other at the end of the last step, walls included. */
  contacts: 1,
  /** The largest overlap over the smaller radius, or a shape's smallest half-width: in the last step, and since step 0. */
  overlap: 2,
  peakOverlap: 3,
  /** Three for each face: the force of the particles' contact on it, averaged over the last step. */
  wallForces: 4,
  length: 22,
} as const;

/** Among the pairs that a checkpoint holds, a face's film is one with this first body, and its force as the normal. */
const FILM = -1;

/** Two bodies close by fewer cells than this in a stage, at any stable Courant number. */
const REACH = 2;

/** In a stage. */
const MOST_SUB_STEPS = 100_000;

/** Names what asks for more sub-steps than that. */
function describeStiffness({ stiffness, range }: ContactSettings): string {
  const remedy = "or remove it to get the default.";
  if (stiffness !== undefined) return `contact.stiffness is too high for the time step. Lower it, ${remedy}`;
  if (range !== undefined) return `contact.range is too short for the time step. Lengthen it, ${remedy}`;
  return "The contacts are too stiff for the time step. Shorten time.dt, or thicken the thinnest particle.";
}

/** Collisions and lubrication among the bodies, and with the faces of the box. */
export class Contacts {
  readonly pairs: Pairs;
  readonly linker: Linker;
  readonly tally = new Float64Array(Tally.length);
  /** Three for each face: the force of the films on it, averaged over the last step. */
  readonly filmForces = new Float64Array(18);
  private readonly law: ContactLaw;
  private readonly films: FilmRules;
  private readonly cellsPerRadius: number;
  private readonly wallImpulses = new Float64Array(18);
  private readonly filmImpulses = new Float64Array(18);

  constructor(
    bodies: Bodies,
    private readonly fluid: FluidResponse,
    private readonly flow: FlowSettings,
    private readonly settings: ContactSettings,
    gridGaps: GridGaps = MARKER_GAPS,
  ) {
    const { domain } = bodies.surroundings;
    const { dimension, spacing } = domain;
    this.films = new FilmRules(bodies, flow, settings.lubrication ? gridGaps : undefined);
    const space = new Space(domain, solidFaces(flow, dimension));
    const { masses } = fluid;
    const world = { bodies, space, flow, settings, masses, films: this.films };
    this.law = createLaw(settings, bodies, masses, flow.kinematicViscosity);
    const reach = Math.max(this.law.range + REACH * spacing, this.films.facing(0)?.range ?? 0);
    const hasShapes = bodies.particles.some(({ shape }) => shape);
    const encounters = hasShapes ? new Encounters(world, this.law.range, reach) : undefined;
    this.cellsPerRadius = masses.reduce(
      (least, _, id) => Math.min(least, (encounters?.halfWidthOf(id) ?? bodies.radiusOf(id)) / spacing),
      Number.POSITIVE_INFINITY,
    );
    this.pairs = new Pairs(bodies, space, reach, encounters, Math.max(reach, this.films.range));
    this.linker = new Linker(world, fluid);
  }

  /** Adds slow films to the accelerations, and takes the bodies that may touch through the stage in sub-steps. */
  resolve(stage: Stage): void {
    const { tally, law, linker, wallImpulses, filmImpulses } = this;
    if (stage.index === 0) {
      tally[Tally.frequency] = nextFrequency(
        tally[Tally.frequency],
        tally[Tally.overlap],
        this.cellsPerRadius,
        stage.limit,
      );
      tally[Tally.overlap] = 0;
      wallImpulses.fill(0);
      filmImpulses.fill(0);
    }
    linker.link(this.pairs, law.range, stage, filmImpulses);
    const frequency = tally[Tally.frequency];
    let overlap = 0;
    if (linker.assembly.membersEnd > 0) {
      // Sub-steps have one length in all three stages, so that a loaded spring's stiffness does not flicker.
      const dt =
        stage.dt / (STAGE_PARTS * Math.max(1, Math.ceil((stage.dt * law.rate(frequency)) / STAGE_PARTS - 1e-6)));
      const count = Math.round(stage.duration / dt);
      if (count > MOST_SUB_STEPS) throw new InputError(describeStiffness(this.settings));
      overlap = takeSubSteps(linker.assembly, law, this.films, { count, dt, frequency, stepLength: stage.dt });
    }
    tally[Tally.overlap] = Math.max(tally[Tally.overlap], overlap);
    tally[Tally.peakOverlap] = Math.max(tally[Tally.peakOverlap], overlap);
    this.collect();
    this.pairs.encounters?.remember(linker.assembly, stage.duration / stage.dt);
    for (let index = 0; index < wallImpulses.length; index++) {
      tally[Tally.wallForces + index] = (this.flow.density * wallImpulses[index]) / stage.dt;
      this.filmForces[index] = (this.flow.density * filmImpulses[index]) / stage.dt;
    }
  }

  save(): Float64Array {
    const films: number[] = [];
    for (let face = 0; face < 6; face++) {
      const force = this.filmForces.subarray(3 * face, 3 * face + 3);
      if (force.some((value) => value !== 0)) films.push(FILM, -1 - face, ...force, 0, 0, 0, 0);
    }
    return Float64Array.from([...this.tally, ...(this.pairs.encounters?.save() ?? []), ...films, ...this.pairs.save()]);
  }

  load(saved: Float64Array): void {
    this.tally.set(saved.subarray(0, Tally.length));
    this.filmForces.fill(0);
    let at = Tally.length + (this.pairs.encounters?.load(saved.subarray(Tally.length)) ?? 0);
    for (; saved[at + Pair.first] === FILM; at += Pair.stored)
      this.filmForces.set(saved.subarray(at + Pair.normal, at + Pair.stretch), 3 * (-1 - saved[at + Pair.second]));
    this.pairs.load(saved.subarray(at));
  }

  /** Returns the links' history to their pairs, and counts what they and the films did. */
  private collect(): void {
    const { links, linksEnd, members, membersEnd } = this.linker.assembly;
    const { records } = this.pairs;
    for (let at = 0; at < membersEnd; at += Member.length) {
      const id = members[at + Member.id] | 0;
      if (id >= 0) this.fluid.addFilmImpulse(id, members, at + Member.filmImpulse, 1);
      for (let axis = 0; axis < 3 && id < 0; axis++)
        this.filmImpulses[3 * (-1 - id) + axis] += members[at + Member.filmImpulse + axis];
    }
    this.tally[Tally.contacts] = 0;
    for (let at = 0; at < linksEnd; at += Link.length) {
      const pair = links[at + Link.pair] | 0;
      for (let index = Pair.normal; index < Pair.stored; index++) records[pair + index] = links[at + index];
      if (links[at + Link.force] > 0) this.tally[Tally.contacts]++;
      const face = -1 - links[at + Link.second];
      for (let axis = 0; axis < 3 && face >= 0; axis++)
        this.wallImpulses[3 * face + axis] -= links[at + Link.impulse + axis];
    }
    for (const { touches, secondId, impulse } of this.linker.assembly.encounters) {
      if (touches.some(({ force }) => force > 0)) this.tally[Tally.contacts]++;
      if (secondId < 0) impulse.addTo(this.wallImpulses, 3 * (-1 - secondId), -1);
    }
  }
}
