import { brief } from "../../brief.js";
import { DivergedError, InputError } from "../../errors.js";
import type { Triple } from "../../grid/domain.js";
import { sizeOf } from "../bodies/bodies.js";
import { WEIGHTS_HELD } from "../contact/laws.js";
import { STABLE_CFL } from "../flow/stability.js";
import { methodOf } from "../methods/index.js";
import { modelsOf } from "../models/index.js";
import { advanced, type Clock } from "./clock.js";
import { GENTLE_START, LARGEST_GROWTH } from "./courant-step.js";
import { GivenVelocities } from "./given-velocities.js";
import type { StepSettings } from "./settings.js";
import { StepCountLimit } from "./step-count-limit.js";
import { ViscousStep } from "./viscous-step.js";

/** The scheme is unstable above √3; at three times that, the fields are already noise. */
const HOPELESS_CFL = 3 * STABLE_CFL;

/** An adaptive step this much shorter than its longest has collapsed. */
const COLLAPSE = 1e-4;
/** A step counts towards that if it has this share of the Courant number asked for. */
const MOVING = 0.1;

/** What the particles ask of the step. */
export interface BodyLimits {
  speed: number;
  acceleration: number;
  balance: Triple;
}

/**
 * The weights that a step must allow for. The repulsion's springs have no damping of their own, and under a light body's
 * virtual mass they would ring for ever, unless the step follows them.
 */
function loadingOf({ particles, coupling, contact, flow }: StepSettings): number {
  const isLight = particles.some(({ motion, density }) => motion === "free" && density < flow.density);
  return isLight && contact.model === "repulsion" && methodOf(coupling).isSharp ? WEIGHTS_HELD : 1;
}

/** Chooses each step, and judges whether the solution is still sound. */
export class TimeStepControl {
  readonly viscosity: ViscousStep;
  private readonly given: GivenVelocities;
  private readonly loading: number;
  /** What the models ask of the step. */
  private readonly acceleration: number;
  private readonly stepCount: StepCountLimit;

  constructor(private readonly settings: StepSettings) {
    this.viscosity = new ViscousStep(settings);
    this.given = new GivenVelocities(settings);
    this.loading = loadingOf(settings);
    const models = modelsOf(settings);
    this.acceleration = models.reduce((sum, { step }) => sum + (step.acceleration ?? 0), 0);
    const { dt = 0 } = settings.time;
    for (const { name, step } of models) {
      const { longest = Infinity } = step;
      if (dt > longest)
        throw new InputError(`time.dt = ${dt} is above ${brief(longest)}, the limit for ${name}. Lower or remove it.`);
    }
    this.stepCount = new StepCountLimit(settings.time, this.given);
  }

  /** The clock at step 0. */
  start(fluidSpeed: number, bodies: BodyLimits): Clock {
    const clock: Clock = { step: 0, time: 0, remainder: 0, dt: 0, cfl: 0, fluidSpeed, longestStep: 0 };
    const { dt, cfl } = this.next(clock, bodies);
    return { ...clock, dt, cfl };
  }

  /** The step that the case, or else the state, allows. */
  limit(clock: Clock, bodies: BodyLimits): number {
    const { time } = this.settings;
    return (
      time.dt ??
      this.viscosity.adaptiveStep(clock.time, {
        speed: this.speedOf(clock, bodies),
        acceleration: this.loading * bodies.acceleration + this.acceleration + sizeOf(bodies.balance),
        survey: (dt) => this.given.survey(clock.time, dt),
      })
    );
  }

  /** The clock after the next step, but for the fluid's speed. */
  next(clock: Clock, bodies: BodyLimits, limit: number = this.limit(clock, bodies)): Clock {
    const { time, domain, particles } = this.settings;
    const speed = this.speedOf(clock, bodies);
    const first = particles.length > 0 ? GENTLE_START * limit : limit;
    const dt = time.dt ?? (clock.step === 0 ? first : Math.min(limit, LARGEST_GROWTH * clock.dt));
    const next = advanced(clock, dt, (dt * speed) / domain.spacing);
    if (time.dt !== undefined) return next;
    // A step that is still growing after a resume from a short fixed one has not collapsed.
    if (!(dt / time.cfl >= COLLAPSE * clock.longestStep || dt > clock.dt)) {
      throw new DivergedError(`the adaptive step has collapsed to ${brief(dt)}, at a speed of ${brief(speed)}`);
    }
    // The long steps of a fluid at rest say nothing of the steps that it will need once it moves.
    if (next.cfl < MOVING * time.cfl) return next;
    return { ...next, longestStep: Math.max(clock.longestStep, dt / time.cfl) };
  }

  /** Throws if the step just taken has blown up, or if at such steps the run would never end. */
  check(clock: Clock, bodies: BodyLimits): void {
    if (!Number.isFinite(clock.fluidSpeed)) throw new DivergedError("the velocity is no longer finite");
    const cfl = this.cflAfter(clock, bodies);
    if (cfl > HOPELESS_CFL) throw new DivergedError(`the Courant number has reached ${brief(cfl)}`);
    this.stepCount.check(clock, Math.max(clock.fluidSpeed, bodies.speed));
  }

  /** Whether the step just taken was within the scheme's stability limits. */
  isStable(clock: Clock, bodies: BodyLimits): boolean {
    return this.viscosity.isStable(clock.dt) && this.cflAfter(clock, bodies) <= STABLE_CFL;
  }

  /** Turns a symptom into a message that names the step, the likely cause and the remedy. */
  explain(symptom: string, { step, time }: Clock): DivergedError {
    const { particles } = this.settings;
    const { dt } = this.settings.time;
    const remedy = "Lower it, or remove it to get the adaptive step.";
    let cause =
      "The grid is probably too coarse for the flow, or a given velocity grows without bound. Use more cells or a lower time.cfl, and check the formulas.";
    if (dt !== undefined) cause = `time.dt = ${dt} is probably too long for the speeds reached. ${remedy}`;
    if (dt !== undefined && !this.viscosity.isStable(dt)) {
      const limit = brief(this.viscosity.explicitLimit);
      cause = `time.dt = ${dt} is above the viscous limit of ${limit}. Lower it, or set time.viscosity to auto.`;
    }
    if (particles.some(({ prescribed }) => prescribed) && particles.some(({ motion }) => motion === "free")) {
      cause += " A prescribed particle may also have crushed a free one.";
    }
    return new DivergedError(`The solution diverged at step ${step} (t = ${brief(time)}): ${symptom}. ${cause}`);
  }

  private speedOf(clock: Clock, bodies: BodyLimits): number {
    return Math.max(clock.fluidSpeed, bodies.speed, this.given.speedAt(clock.time));
  }

  private cflAfter(clock: Clock, bodies: BodyLimits): number {
    return (clock.dt * Math.max(clock.fluidSpeed, bodies.speed)) / this.settings.domain.spacing;
  }
}
