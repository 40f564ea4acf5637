import { square } from "../../math/arithmetic.js";
import { sizeOf } from "../bodies/bodies.js";
import { Constraint } from "./constraint.js";
import type { ContactContext } from "./context.js";
import { Repulsion, type RepulsionParameters } from "./repulsion.js";
import { SoftSphere } from "./soft-sphere.js";
import type { ContactLaw } from "./sub-step-system.js";

/** The default repulsion carries this many times a particle's own weight before surfaces touch. */
export const WEIGHTS_HELD = 20;
/** A push on the corner of a cube or the end of a rod meets a quarter of its mass, which doubles the frequency. */
const SHAPE_LEVERAGE = 2;

/** With the default stiffness, the force at zero gap is `acceleration` times the reduced mass. */
export type RepulsionScales = Omit<RepulsionParameters, "peak"> & { acceleration: number };

/**
 * The default stiffness gives every pair the same acceleration at zero gap: enough for a pile's weight, and to stop
 * an impact at the settling speed. It is fixed for the run, so the repulsion neither makes nor takes energy.
 */
export function repulsionScalesOf({ settings, bodies, masses, flow }: ContactContext): RepulsionScales {
  const viscosity = flow.kinematicViscosity;
  const { domain, gravity } = bodies.surroundings;
  const range = settings.range ?? domain.spacing;
  let lightest = Number.POSITIVE_INFINITY;
  let acceleration = 0;
  for (const [id, { motion, diameter, velocity }] of bodies.particles.entries()) {
    if (motion !== "free") continue;
    const buoyancy = Math.abs(bodies.densityRatioOf(id) - 1) * sizeOf(gravity);
    const pull = (buoyancy * bodies.volumeOf(id)) / masses[id];
    // Limited by Newton's drag, by Stokes's, or by the size of the box.
    const settling = Math.min(
      Math.sqrt(3 * buoyancy * diameter),
      (buoyancy * square(diameter)) / (18 * viscosity),
      Math.sqrt(2 * pull * Math.max(...domain.size)),
    );
    const speed = Math.max(settling, sizeOf(velocity), viscosity / diameter);
    // The repulsion stores peak · range/3, against ½ m u².
    const stopping = (3 * square(speed)) / range;
    acceleration = Math.max(acceleration, stopping + WEIGHTS_HELD * pull);
    lightest = Math.min(lightest, masses[id] / 2);
  }
  return { range, acceleration, lightest, leverage: bodies.particles.some(({ shape }) => shape) ? SHAPE_LEVERAGE : 1 };
}

export function createLaw({ settings, bodies }: ContactContext, repulsion: RepulsionScales): ContactLaw {
  const { domain, fluidDensity } = bodies.surroundings;
  const { model, restitution, stiffness } = settings;
  if (model === "constraint") return new Constraint(restitution);
  if (model === "soft-sphere") return new SoftSphere(domain.dimension, restitution);
  const peak = (mass: number): number =>
    stiffness === undefined ? mass * repulsion.acceleration : (stiffness * square(repulsion.range)) / fluidDensity;
  return new Repulsion(domain.dimension, { ...repulsion, peak });
}
