import type { Particle } from "../bodies/particle.js";
import type { ContactSettings } from "../contact/settings.js";
import type { CouplingSettings } from "../methods/settings.js";
import type { ModelSettings } from "../models/index.js";

export const DEFAULT_CFL = 0.8;

export const VISCOSITY_SCHEMES = ["explicit", "implicit", "auto"] as const;
export type ViscosityScheme = (typeof VISCOSITY_SCHEMES)[number];

/** An interval in steps or in simulated time. */
export type Schedule = { everySteps: number } | { every: number };

export interface TimeSettings {
  end?: number;
  steps?: number;
  /** The Courant number of the adaptive step; unused when dt is given. */
  cfl: number;
  dt?: number;
  viscosity: ViscosityScheme;
}

/** All that the time step depends on, besides the state. */
export interface StepSettings extends ModelSettings {
  time: TimeSettings;
  particles: readonly Particle[];
  coupling: CouplingSettings;
  contact: ContactSettings;
}
