// The steps that a case must take whatever its flow does. Unlike a forecast, such a bound may refuse it.

import { brief } from "../brief.js";
import type { Case } from "../case/case.js";
import { InputError } from "../errors.js";
import { evaluate } from "../formula/evaluate.js";
import { axesOf } from "../grid/domain.js";
import { expm1 } from "../math/elementary.js";
import { createBodies, sizeOf } from "../physics/bodies/bodies.js";
import { hasOutflow } from "../physics/flow/boundaries.js";
import { GivenVelocities } from "../physics/pace/given-velocities.js";
import { DEFAULT_CFL } from "../physics/pace/settings.js";
import { givenTravel, MOST_STEPS } from "../physics/pace/step-count-limit.js";
import { steadySpeeds, ViscousStep } from "../physics/pace/viscous-step.js";
import { heldSpeed, startingSpeed } from "./case-numbers.js";

/** What alone asks for this many steps. */
export interface StepBound {
  cause: string;
  steps: number;
}

/** ∫ exp(−rate · t) dt from 0 to `end`. */
function decayIntegral(rate: number, end: number): number {
  return rate * end > 1e-9 ? -expm1(-rate * end) / rate : end;
}

/**
 * How far the fastest fluid must go along periodic axes, by its initial velocity and by the body force. With no bodies,
 * only the walls take momentum away, and each by at most 2νu/h over its area.
 */
function coastingTravel({ domain, flow, particles }: Case, end: number): { initial: number; forced: number } {
  const travel = { initial: 0, forced: 0 };
  const faces = flow.boundaries.slice(0, 2 * domain.dimension);
  if (particles.length > 0 || faces.some(({ type }) => type === "inflow" || type === "outflow")) return travel;
  const walls = faces.reduce((sum, { type }, face) => sum + (type === "wall" ? 1 / domain.size[face >> 1] : 0), 0);
  const rate = (2 * flow.kinematicViscosity * walls) / domain.spacing;
  for (const axis of axesOf(domain)) {
    if (!domain.periodic[axis] || typeof flow.meanVelocity[axis] === "number") continue;
    const [formula, force] = [flow.initialVelocity[axis], flow.bodyForce[axis]];
    const initial = formula.usesSpace ? 0 : evaluate(formula, 0, 0, 0, 0);
    // Each of the two is at least this, even if the other works against it.
    const share = initial * force < 0 ? 0.4 : 1;
    travel.initial += share * Math.abs(initial) * decayIntegral(rate, end);
    travel.forced += (share * Math.abs(force) * end * decayIntegral(rate, end)) / 2;
  }
  return travel;
}

function adaptiveBounds(definition: Case, end: number): StepBound[] {
  const { domain, flow, time } = definition;
  const viscosity = new ViscousStep(definition);
  const bodies = createBodies(definition).summarise();
  const stepTravel = time.cfl * domain.spacing;
  const accelerated = (acceleration: number): number => end * Math.sqrt(acceleration / stepTravel);
  // Nothing dies away faster than the grid's shortest wave.
  const decayingFrom = (speed: number): number =>
    (speed * decayIntegral(1 / viscosity.explicitLimit, end)) / (2.6 * stepTravel);
  const coasting = coastingTravel(definition, end);
  const given = new GivenVelocities(definition);
  const isExplicit = time.viscosity === "explicit";
  const causes: [string, number][] = [
    ["fluid.bodyForce", Math.max(accelerated(sizeOf(flow.bodyForce)), coasting.forced / stepTravel)],
    // Particles may leave by an outflow, and their weight with them, but not before they have fallen there.
    [
      "gravity",
      hasOutflow(flow.boundaries)
        ? decayingFrom(Math.sqrt(bodies.acceleration * stepTravel))
        : accelerated(bodies.acceleration),
    ],
    ["fluid.meanVelocity", (end * heldSpeed(definition)) / stepTravel],
    ["the velocity given to an inflow, a wall or a prescribed particle", givenTravel(given, 0, end) / stepTravel],
    ["fluid.initialVelocity", Math.max(decayingFrom(startingSpeed(definition)), coasting.initial / stepTravel)],
    ["a particle's velocity or angularVelocity", decayingFrom(bodies.speed)],
    [
      `the fluid's viscosity${isExplicit ? ", with time.viscosity: explicit," : ""}`,
      end / viscosity.adaptiveStep(Number.POSITIVE_INFINITY, steadySpeeds(0)),
    ],
  ];
  return causes.map(([cause, steps]) => ({ cause, steps }));
}

/** The largest bound of a run that goes on to time.end. */
export function leastSteps(definition: Case): StepBound {
  const { end = Number.POSITIVE_INFINITY, dt } = definition.time;
  if (end === Number.POSITIVE_INFINITY) return { cause: "time.end", steps: end };
  if (dt !== undefined) return { cause: "time.dt", steps: end / dt };
  return adaptiveBounds(definition, end).reduce((most, each) => (each.steps > most.steps ? each : most), {
    cause: "time.end",
    steps: 0,
  });
}

export function refuseEndlessRun(definition: Case): void {
  const { end, steps: mostSteps = Number.POSITIVE_INFINITY, cfl, dt } = definition.time;
  if (mostSteps <= MOST_STEPS) return;
  const { cause, steps } = leastSteps(definition);
  if (Math.round(steps) <= MOST_STEPS) return;
  const limit = `A run may take at most ${MOST_STEPS.toLocaleString("en")} steps.`;
  if (end === undefined)
    throw new InputError(`time.steps is ${brief(mostSteps)}. ${limit} Lower it, or give time.end.`);
  const need = `at least ${brief(Math.min(steps, 1e308), 2)}`;
  const step = `${brief(end / steps, 2)}${dt === undefined ? " or less on average" : ""}`;
  const caution = dt === undefined && cfl < DEFAULT_CFL ? ` at time.cfl = ${brief(cfl)}` : "";
  throw new InputError(
    `The run would need ${need} steps to reach time.end = ${brief(end)}, since ${cause} holds the step to ` +
      `${step}${caution}. ${limit} Check both values and their units, or bound the run with time.steps.`,
  );
}
