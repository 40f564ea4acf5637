import type { Case } from "../../case/case.js";
import { createBodies, sizeOf } from "../../physics/bodies/bodies.js";
import { GENTLE_START, LARGEST_GROWTH } from "../../physics/pace/courant-step.js";
import { steadySpeeds, ViscousStep } from "../../physics/pace/viscous-step.js";
import type { Speeds } from "../expected-speeds.js";

/** How a run is likely to go. */
export interface ExpectedSteps {
  steps: number;
  /** In simulated time. */
  duration: number;
  /** The step that the run ends with, and whether that has implicit viscosity. */
  dt: number;
  isImplicit: boolean;
}

export interface Forecast extends ExpectedSteps {
  /** For the steps alone. */
  seconds: number;
}

/** The fluid beside a body, summed over the axes, is about this much faster than the body or the stream. */
const PEAK_OVER_TOP_SPEED = 1.5;
/** With a tiny time.cfl the step grows for longer than is worth following. */
const MOST_FOLLOWED = 20_000;

export function expectedSteps(definition: Case, speeds: Speeds): ExpectedSteps {
  const { particles, flow, time } = definition;
  const viscosity = new ViscousStep(definition);
  const acceleration = createBodies(definition).summarise().acceleration + sizeOf(flow.bodyForce);
  const motion = steadySpeeds(PEAK_OVER_TOP_SPEED * speeds.top, acceleration);
  const limitAt = (elapsed: number): number => time.dt ?? viscosity.adaptiveStep(elapsed, motion);
  const [end, mostSteps, finalStep] = [time.end ?? Infinity, time.steps ?? Infinity, limitAt(Infinity)];
  // Step by step while the step grows, and then the rest at once.
  let dt = time.dt ?? (particles.length > 0 ? GENTLE_START : 1) * limitAt(0);
  let [elapsed, growthSteps] = [0, 0];
  for (; dt > 0 && dt < finalStep && elapsed < end && growthSteps < Math.min(mostSteps, MOST_FOLLOWED); growthSteps++) {
    elapsed += dt;
    dt = Math.min(limitAt(elapsed), LARGEST_GROWTH * dt);
  }
  const steps = Math.min(mostSteps, growthSteps + Math.max(0, Math.round((end - elapsed) / dt) || 0));
  return { steps, duration: elapsed + (steps - growthSteps) * dt, dt, isImplicit: viscosity.isImplicit(dt) };
}
