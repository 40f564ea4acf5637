import { InputError } from "../../errors.js";
import type { Bodies } from "../bodies/bodies.js";
import { type FlowSettings, solidFaces } from "../flow/settings.js";
import { STAGE_PARTS, type Stage } from "../flow/stage.js";
import { ContactBody } from "./contact-body.js";
import { type ContactState, type ContactTotals, Tally } from "./contact-state.js";
import type { GridGaps } from "./films/grid-gaps.js";
import type { FilmRules } from "./films/rules.js";
import type { FluidResponse } from "./fluid-response.js";
import { createLaw } from "./laws.js";
import { PairSorter } from "./pair-sorter.js";
import { Pair, Pairs } from "./pairs.js";
import { type ContactScales, createContext, scalesOf } from "./scales.js";
import type { ContactSettings } from "./settings.js";
import { ShapePairs } from "./shapes/shape-pairs.js";
import type { Sharing, Waits } from "./sharing.js";
import { nextFrequency } from "./stiffness.js";
import { type ContactLaw, SpherePair } from "./sub-step-system.js";
import { takeSubSteps } from "./sub-steps.js";

/** In a stage. */
const MOST_SUB_STEPS = 100_000;

/** Names what asks for more sub-steps than that. */
function describeStiffness({ stiffness, range }: ContactSettings): string {
  const remedy = "or remove it to get the default.";
  if (stiffness !== undefined) return `contact.stiffness is too high for the time step. Lower it, ${remedy}`;
  if (range !== undefined) return `contact.range is too short for the time step. Lengthen it, ${remedy}`;
  return "The contacts are too stiff for the time step. Shorten time.dt, or thicken the thinnest particle.";
}

/** What the contacts of a portion of the bodies need from the rest. */
export interface WholeRun {
  scales: ContactScales;
  /** None for a portion that meets no other. */
  sharing?: Sharing;
}

/** Collisions and lubrication among the bodies, and with the faces of the box. */
export class Contacts implements ContactTotals {
  readonly pairs: Pairs;
  readonly sorter: PairSorter;
  readonly tally = new Float64Array(Tally.length);
  readonly filmForces = new Float64Array(18);
  private readonly law: ContactLaw;
  private readonly films: FilmRules;
  private readonly cellsPerRadius: number;
  private readonly sharing?: Sharing;
  private readonly wallImpulses = new Float64Array(18);
  private readonly filmImpulses = new Float64Array(18);

  constructor(
    private readonly bodies: Bodies,
    private readonly fluid: FluidResponse,
    private readonly flow: FlowSettings,
    private readonly settings: ContactSettings,
    gridGaps?: GridGaps,
    whole?: WholeRun,
  ) {
    const context = createContext(bodies, fluid.masses, flow, settings, gridGaps);
    const { reach, cellsPerRadius, repulsion } = whole?.scales ?? scalesOf(context);
    this.films = context.films;
    this.law = createLaw(context, repulsion);
    this.cellsPerRadius = cellsPerRadius;
    this.sharing = whole?.sharing;
    const hasShapes = bodies.particles.some(({ shape }) => shape);
    const shapePairs = hasShapes ? new ShapePairs(context, this.law.range, reach) : undefined;
    const walls = solidFaces(flow, bodies.surroundings.domain.dimension);
    this.pairs = new Pairs(bodies, walls, reach, shapePairs, Math.max(reach, this.films.range));
    this.sorter = new PairSorter(context, fluid);
  }

  /** Adds slow films to the accelerations, and takes the bodies that may touch through the stage in sub-steps. */
  *resolve(stage: Stage): Waits {
    const { tally, pairs, sorter, sharing, wallImpulses, filmImpulses } = this;
    const counts = sorter.countFilms(pairs);
    const largest = [sorter.topSpeed(stage.duration), tally[Tally.overlap]];
    if (sharing) {
      yield sharing.shareResponses(pairs, this.fluid, counts);
      yield sharing.takeLargest(largest);
    }
    const [topSpeed, lastOverlap] = largest;
    if (stage.index === 0) {
      tally[Tally.frequency] = nextFrequency(tally[Tally.frequency], lastOverlap, this.cellsPerRadius, stage.limit);
      tally[Tally.overlap] = 0;
      wallImpulses.fill(0);
      filmImpulses.fill(0);
    }
    sorter.sort(pairs, this.law.range, topSpeed, stage, filmImpulses);
    const overlap = yield* this.subStep(stage);
    tally[Tally.overlap] = Math.max(tally[Tally.overlap], overlap);
    tally[Tally.peakOverlap] = Math.max(tally[Tally.peakOverlap], overlap);
    this.collect();
    pairs.shapePairs?.remember(sorter.system.shapePairs, stage.duration / stage.dt);
    for (let index = 0; index < wallImpulses.length; index++) {
      tally[Tally.wallForces + index] = (this.flow.density * wallImpulses[index]) / stage.dt;
      this.filmForces[index] = (this.flow.density * filmImpulses[index]) / stage.dt;
    }
  }

  save(): ContactState {
    const { bodies, pairs } = this;
    const inCase = (history: number[]): number[] =>
      history.with(0, bodies.caseIdOf(history[0])).with(1, bodies.caseIdOf(history[1]));
    return {
      tally: this.tally.slice(),
      filmForces: this.filmForces.slice(),
      spheres: pairs.save().map(inCase),
      shapes: pairs.shapePairs?.save().map(inCase) ?? [],
    };
  }

  /** Keeps the histories of the own bodies. */
  load({ tally, filmForces, spheres, shapes }: ContactState): void {
    const { bodies, pairs } = this;
    const ifOwn = (history: number[]): number[][] => {
      const [first, second] = [bodies.idOf(history[0]), bodies.idOf(history[1])];
      if (first === undefined || second === undefined) return [];
      return bodies.isOwn(first) || (second >= 0 && bodies.isOwn(second))
        ? [history.with(0, first).with(1, second)]
        : [];
    };
    this.tally.set(tally);
    this.filmForces.set(filmForces);
    pairs.load(spheres.flatMap(ifOwn));
    pairs.shapePairs?.load(shapes.flatMap(ifOwn));
  }

  /** Returns the largest overlap over radius. */
  private *subStep(stage: Stage): Waits<number> {
    const { law, sharing } = this;
    const { system, offsetOf } = this.sorter;
    const frequency = this.tally[Tally.frequency];
    // Sub-steps have one length in all three stages, so that a loaded spring's stiffness does not flicker.
    const dt = stage.dt / (STAGE_PARTS * Math.max(1, Math.ceil((stage.dt * law.rate(frequency)) / STAGE_PARTS - 1e-6)));
    const count = Math.round(stage.duration / dt);
    const stiffest = [system.films.begin(system.bodies, dt)];
    if (sharing && this.films.range > 0) yield sharing.takeLargest(stiffest);
    if (system.bodiesEnd === 0) return 0;
    if (count > MOST_SUB_STEPS) throw new InputError(describeStiffness(this.settings));
    system.films.holdFor(stiffest[0]);
    const steps = { count, dt, frequency, stepLength: stage.dt };
    return yield* takeSubSteps(system, law, this.films, steps, sharing?.link(system, offsetOf));
  }

  /** Of two shards that compute a pair, that of its first body counts it. An obstacle's shard computes none. */
  private counts(first: number): boolean {
    return this.bodies.isOwn(first) || this.bodies.isObstacle(first);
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
      if (pairs[at + SpherePair.force] > 0 && this.counts(pairs[at + SpherePair.first] | 0))
        this.tally[Tally.contacts]++;
      const face = -1 - pairs[at + SpherePair.second];
      for (let axis = 0; axis < 3 && face >= 0; axis++)
        this.wallImpulses[3 * face + axis] -= pairs[at + SpherePair.impulse + axis];
    }
    for (const { points, firstId, secondId, impulse } of this.sorter.system.shapePairs) {
      if (points.some(({ force }) => force > 0) && this.counts(firstId)) this.tally[Tally.contacts]++;
      if (secondId < 0) impulse.addTo(this.wallImpulses, 3 * (-1 - secondId), -1);
    }
  }
}
