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

/**
 * The default stiffness gives every pair the same acceleration at zero gap: enough for a pile's weight, and to stop
 * an impact at the settling speed. It is fixed for the run, so the repulsion neither makes nor takes energy.
 */
function repulsionOf({ settings, bodies, masses, flow }: ContactContext): RepulsionParameters {
  const viscosity = flow.kinematicViscosity;
  const { domain, gravity, fluidDensity } = bodies.surroundings;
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
  const { stiffness } = settings;
  const peak = (mass: number): number =>
    stiffness === undefined ? mass * acceleration : (stiffness * square(range)) / fluidDensity;
  return { range, peak, lightest, leverage: bodies.particles.some(({ shape }) => shape) ? SHAPE_LEVERAGE : 1 };
}

export function createLaw(context: ContactContext): ContactLaw {
  const { settings, bodies } = context;
  const { dimension } = bodies.surroundings.domain;
  if (settings.model === "constraint") return new Constraint(settings.restitution);
  if (settings.model === "repulsion") return new Repulsion(dimension, repulsionOf(context));
  return new SoftSphere(dimension, settings.restitution);
}
