import { LARGEST_VISCOUS_SHARE, viscousLimit } from "../flow/stability.js";
import { methodOf } from "../methods/index.js";
import { modelsOf } from "../models/index.js";
import { adaptiveStep, type StepBounds } from "./courant-step.js";
import type { StepSettings } from "./settings.js";
import { DEFAULT_CFL } from "./settings.js";

/** The measured cost of an implicit step over an explicit one, by dimension. */
export const IMPLICIT_COST = { 2: 1.6, 3: 1.9 };

/** The largest νΔt/h² without particles. */
const FLUID_DIFFUSION_NUMBER = 2.5;
/** A start excites every wave, and those that are left at a time t change at rates up to about 1/t. */
const SHARE_OF_ELAPSED = 0.1;
/** Crank-Nicolson is of lower order than the explicit scheme, so it follows given velocities this much more closely. */
const BEND_FACTOR = 4;

/** What the state and the given velocities ask of a step. */
export type StepSpeeds = Pick<StepBounds, "speed" | "acceleration" | "survey">;

/** A flow that keeps this speed, and may gain it at this rate. */
export function steadySpeeds(speed: number, acceleration = 0): StepSpeeds {
  return { speed, acceleration, survey: () => ({ speed: 0, bend: 0 }) };
}

/** The largest νΔt/h² of an adaptive implicit step. */
function diffusionNumberOf({ particles, coupling, contact }: StepSettings): number {
  if (particles.length === 0) return FLUID_DIFFUSION_NUMBER;
  // Only the fluid damps the repulsion's springs, and at longer steps it lags enough to keep a bed shaking.
  const mayRest = contact.model === "repulsion" && particles.some(({ motion }) => motion === "free");
  return mayRest ? 0 : methodOf(coupling).diffusionNumber;
}

/** Chooses between explicit and implicit viscosity, and bounds the step for each. It keeps no state. */
export class ViscousStep {
  /** The longest step at which explicit viscosity is stable. */
  readonly explicitLimit: number;
  /** The longest step at which implicit viscosity keeps its accuracy. */
  readonly implicitLimit: number;
  /** The longest adaptive step with explicit viscosity. */
  private readonly longestExplicit: number;
  /** The longest adaptive step that the models allow, with the same margin. */
  private readonly longestOfModels: number;
  /** A lower Courant number than the default shortens the implicit step too. */
  private readonly caution: number;

  constructor(private readonly settings: StepSettings) {
    const { domain, flow, time } = settings;
    const diffusionNumber = diffusionNumberOf(settings);
    this.caution = Math.min(1, time.cfl / DEFAULT_CFL);
    this.explicitLimit = viscousLimit(domain, flow.kinematicViscosity);
    const share = Math.min(time.cfl, LARGEST_VISCOUS_SHARE);
    this.longestOfModels = share * Math.min(...modelsOf(settings).map(({ step }) => step.longest ?? Infinity));
    this.longestExplicit = Math.min(share * this.explicitLimit, this.longestOfModels);
    this.implicitLimit = (diffusionNumber * domain.spacing * domain.spacing) / flow.kinematicViscosity;
  }

  /** `auto` is explicit wherever that is safe, as it is then both cheaper and more accurate. */
  isImplicit(dt: number): boolean {
    const { viscosity } = this.settings.time;
    return viscosity === "auto" ? dt > LARGEST_VISCOUS_SHARE * this.explicitLimit : viscosity === "implicit";
  }

  isStable(dt: number): boolean {
    return this.isImplicit(dt) || dt <= this.explicitLimit;
  }

  /** The longest step that all limits allow at this time. */
  adaptiveStep(elapsed: number, speeds: StepSpeeds): number {
    const { cfl, viscosity } = this.settings.time;
    const { spacing, dimension } = this.settings.domain;
    const bounds = { ...speeds, cfl, spacing };
    const explicit = adaptiveStep({ ...bounds, longest: this.longestExplicit });
    if (viscosity === "explicit" || explicit < this.longestExplicit) return explicit;
    const accurate = this.caution * Math.min(this.implicitLimit, SHARE_OF_ELAPSED * elapsed);
    const implicit = adaptiveStep({
      ...bounds,
      longest: Math.max(explicit, Math.min(accurate, this.longestOfModels)),
      survey: (dt) => {
        const { speed, bend } = speeds.survey(dt);
        return { speed, bend: BEND_FACTOR * bend };
      },
    });
    return implicit > (viscosity === "auto" ? IMPLICIT_COST[dimension] : 1) * explicit ? implicit : explicit;
  }
}
