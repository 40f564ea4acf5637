import type { Domain } from "../grid/domain.js";

/** Where the stability region of third-order Runge-Kutta meets the imaginary and the real axis. */
export const STABLE_CFL = Math.sqrt(3);
const STABLE_DECAY = 2.5127;

/** Above this share of the viscous limit, a wave that is also advected can leave the stability region. */
const LARGEST_VISCOUS_SHARE = 0.82;
export const LARGEST_GROWTH = 1.25;

/** The share of its limit that the first step of a run with particles takes, while the markers' forces build up. */
export const GENTLE_START = 0.05;

/** The longest step at which explicit viscosity is stable: the shortest wave decays at the rate 4dν/h². */
export function viscousLimit({ spacing, dimension }: Domain, kinematicViscosity: number): number {
  return (STABLE_DECAY * spacing ** 2) / (4 * dimension * kinematicViscosity);
}

export interface StepBounds {
  cfl: number;
  spacing: number;
  viscousLimit: number;
  /** The largest speed and the largest acceleration from rest, as sums of magnitudes over the axes. */
  speed: number;
  acceleration: number;
  /** The largest given speed, of a boundary or a prescribed particle, this long after the step starts. */
  drivenSpeed(delay: number): number;
}

/** The longest step in which nothing moves more than cfl cells. The Courant number scales every limit. */
export function adaptiveStep(bounds: StepBounds): number {
  const { speed, acceleration } = bounds;
  const distance = bounds.cfl * bounds.spacing;
  let dt = Math.min(
    // The root of (speed + acceleration · dt) dt = distance.
    (2 * distance) / (speed + Math.sqrt(speed * speed + 4 * acceleration * distance)),
    Math.min(bounds.cfl, LARGEST_VISCOUS_SHARE) * bounds.viscousLimit,
  );
  // A drive that starts from rest shows its speed only later in the step.
  for (let attempt = 0; attempt < 60; attempt++) {
    const allowed = distance / Math.max(bounds.drivenSpeed((8 / 15) * dt), bounds.drivenSpeed(dt));
    if (!(allowed < dt)) break;
    dt = Math.max(allowed, dt / 2);
  }
  return dt;
}
