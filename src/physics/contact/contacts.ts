import { InputError } from "../../errors.js";
import type { Bodies } from "../bodies/bodies.js";
import { type FlowSettings, solidFaces } from "../flow/settings.js";
import { STAGE_PARTS, type Stage } from "../flow/stage.js";
import { ContactBody } from "./contact-body.js";
import { type GridGaps, MARKER_GAPS } from "./films/grid-gaps.js";
import { FilmRules } from "./films/rules.js";
import type { FluidResponse } from "./fluid-response.js";
import { createLaw } from "./laws.js";
import { PairSorter } from "./pair-sorter.js";
import { Pair, Pairs } from "./pairs.js";
import type { ContactSettings } from "./settings.js";
import { ShapePairs } from "./shapes/shape-pairs.js";
import { nextFrequency } from "./stiffness.js";
import { type ContactLaw, SpherePair } from "./sub-step-system.js";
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
  readonly sorter: PairSorter;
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
    const { dimension, spacing } = bodies.surroundings.domain;
    this.films = new FilmRules(bodies, flow, settings.lubrication ? gridGaps : undefined);
    const { masses } = fluid;
    const context = { bodies, flow, settings, masses, films: this.films };
    this.law = createLaw(context);
    const reach = Math.max(this.law.range + REACH * spacing, this.films.facing(0)?.range ?? 0);
    const hasShapes = bodies.particles.some(({ shape }) => shape);
    const shapePairs = hasShapes ? new ShapePairs(context, this.law.range, reach) : undefined;
    this.cellsPerRadius = masses.reduce(
      (least, _, id) => Math.min(least, (shapePairs?.halfWidthOf(id) ?? bodies.radiusOf(id)) / spacing),
      Number.POSITIVE_INFINITY,
    );
    this.pairs = new Pairs(bodies, solidFaces(flow, dimension), reach, shapePairs, Math.max(reach, this.films.range));
    this.sorter = new PairSorter(context, fluid);
  }

  /** Adds slow films to the accelerations, and takes the bodies that may touch through the stage in sub-steps. */
  resolve(stage: Stage): void {
    const { tally, law, sorter, wallImpulses, filmImpulses } = this;
    let frequency = tally[Tally.frequency];
    if (stage.index === 0) {
      frequency = nextFrequency(frequency, tally[Tally.overlap], this.cellsPerRadius, stage.limit);
      tally[Tally.frequency] = frequency;
      tally[Tally.overlap] = 0;
      wallImpulses.fill(0);
      filmImpulses.fill(0);
    }
    sorter.sort(this.pairs, law.range, stage, filmImpulses);
    let overlap = 0;
    if (sorter.system.bodiesEnd > 0) {
      // Sub-steps have one length in all three stages, so that a loaded spring's stiffness does not flicker.
      const dt =
        stage.dt / (STAGE_PARTS * Math.max(1, Math.ceil((stage.dt * law.rate(frequency)) / STAGE_PARTS - 1e-6)));
      const count = Math.round(stage.duration / dt);
      if (count > MOST_SUB_STEPS) throw new InputError(describeStiffness(this.settings));
      overlap = takeSubSteps(sorter.system, law, this.films, { count, dt, frequency, stepLength: stage.dt });
    }
    tally[Tally.overlap] = Math.max(tally[Tally.overlap], overlap);
    tally[Tally.peakOverlap] = Math.max(tally[Tally.peakOverlap], overlap);
    this.collect();
    this.pairs.shapePairs?.remember(sorter.system.shapePairs, stage.duration / stage.dt);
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
    return Float64Array.from([...this.tally, ...(this.pairs.shapePairs?.save() ?? []), ...films, ...this.pairs.save()]);
  }

  load(saved: Float64Array): void {
    this.tally.set(saved.subarray(0, Tally.length));
    this.filmForces.fill(0);
    let at = Tally.length + (this.pairs.shapePairs?.load(saved.subarray(Tally.length)) ?? 0);
    for (; saved[at + Pair.first] === FILM; at += Pair.stored)
      this.filmForces.set(saved.subarray(at + Pair.normal, at + Pair.stretch), 3 * (-1 - saved[at + Pair.second]));
    this.pairs.load(saved.subarray(at));
  }

  /** Returns the sub-steps' history to the list of pairs, and counts what they and the films did. */
  private collect(): void {
    const { pairs, pairsEnd, bodies, bodiesEnd } = this.sorter.system;
    const { records } = this.pairs;
    for (let at = 0; at < bodiesEnd; at += ContactBody.length) {
      const id = bodies[at + ContactBody.id] | 0;
      if (id >= 0) this.fluid.addFilmImpulse(id, bodies, at + ContactBody.filmImpulse, 1);
      for (let axis = 0; axis < 3 && id < 0; axis++)
        this.filmImpulses[3 * (-1 - id) + axis] += bodies[at + ContactBody.filmImpulse + axis];
    }
    this.tally[Tally.contacts] = 0;
    for (let at = 0; at < pairsEnd; at += SpherePair.length) {
      const pair = pairs[at + SpherePair.record] | 0;
      for (let index = Pair.normal; index < Pair.stored; index++) records[pair + index] = pairs[at + index];
      if (pairs[at + SpherePair.force] > 0) this.tally[Tally.contacts]++;
      const face = -1 - pairs[at + SpherePair.second];
      for (let axis = 0; axis < 3 && face >= 0; axis++)
        this.wallImpulses[3 * face + axis] -= pairs[at + SpherePair.impulse + axis];
    }
    for (const { points, secondId, impulse } of this.sorter.system.shapePairs) {
      if (points.some(({ force }) => force > 0)) this.tally[Tally.contacts]++;
      if (secondId < 0) impulse.addTo(this.wallImpulses, 3 * (-1 - secondId), -1);
    }
  }
}
