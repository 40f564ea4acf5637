// The speeds that a case is likely to reach, from drag laws and the given velocities. Good to a factor of about two.

import type { Case } from "../case/case.js";
import { axesOf, product } from "../grid/domain.js";
import { sizeOf } from "../physics/bodies/bodies.js";
import { settlingReynolds } from "../physics/bodies/drag.js";
import type { Particle } from "../physics/bodies/particle.js";
import { hasOutflow } from "../physics/flow/boundaries.js";
import { GivenVelocities } from "../physics/pace/given-velocities.js";
import { startingSpeed } from "./case-numbers.js";

export interface Speeds {
  top: number;
  /** The largest at which a free particle sinks or rises. */
  settling: number;
  /** The largest Reynolds number of a particle's slip, for each diameter. */
  reynolds: Map<number, number>;
}

const TIME_SAMPLES = 7;

/** The slip at which drag balances a force, given over the mass of the fluid that the particle displaces. */
function terminalSpeed({ domain, flow }: Case, diameter: number, pull: number): number {
  const viscosity = flow.kinematicViscosity;
  return (settlingReynolds(domain.dimension, Math.sqrt(pull * diameter ** 3) / viscosity) * viscosity) / diameter;
}

/** A body force speeds the fluid up until the walls or the held particles carry it, or the run ends. */
function forcedSpeed(definition: Case): number {
  const { domain, flow, particles, time } = definition;
  // Along an axis that no fluid can leave by, the pressure carries the force.
  const isOpen = (axis: number): boolean => domain.periodic[axis] || hasOutflow(flow.boundaries);
  const force = Math.hypot(...flow.bodyForce.filter((_, axis) => isOpen(axis)));
  if (force === 0) return 0;
  // An obstacle is a wall, with a gap no wider than the box.
  const isObstructed = particles.some(({ obstacle }) => obstacle);
  const gaps = axesOf(domain).flatMap((axis) => (domain.periodic[axis] && !isObstructed ? [] : [domain.size[axis]]));
  const limits = [force * (time.end ?? Infinity), (force * Math.min(...gaps) ** 2) / (8 * flow.kinematicViscosity)];
  const held = particles.filter(({ motion, obstacle }) => motion !== "free" && !obstacle);
  if (held.length > 0) {
    const [{ diameter }] = held;
    const solid = (held.length * Math.PI * (diameter / domain.spacing) ** domain.dimension) / (2 * domain.dimension);
    const fraction = solid / product(domain.cells);
    // Richardson and Zaki's exponent stands for the drag that neighbours add.
    limits.push(terminalSpeed(definition, diameter, force / fraction) * Math.max(0, 1 - fraction) ** 4.65);
  }
  const speed = Math.min(...limits);
  return Number.isFinite(speed) ? speed : 0;
}

function flowSpeed(definition: Case): number {
  const { time } = definition;
  const given = new GivenVelocities(definition);
  return Math.max(
    startingSpeed(definition),
    forcedSpeed(definition),
    ...Array.from({ length: TIME_SAMPLES + 1 }, (_, sample) =>
      given.speedAt(((time.end ?? 0) * sample) / TIME_SAMPLES),
    ),
  );
}

export function expectedSpeeds(definition: Case): Speeds {
  const { flow, gravity, particles, time } = definition;
  const stream = flowSpeed(definition);
  const speeds: Speeds = { top: stream, settling: 0, reynolds: new Map() };
  const settlingOf = ({ diameter, density }: Particle): number => {
    const pull = Math.abs(density / flow.density - 1) * Math.hypot(...gravity);
    const freeFall = (pull / (density / flow.density + 0.5)) * (time.end ?? Infinity);
    return pull === 0 ? 0 : Math.min(terminalSpeed(definition, diameter, pull), freeFall);
  };
  for (const particle of particles.filter(({ obstacle }) => !obstacle)) {
    const { diameter, motion, velocity } = particle;
    // A free particle goes with the stream, and a held one stands in it.
    const settling = motion === "free" ? settlingOf(particle) : 0;
    const slip = Math.max(motion === "free" ? settling : stream, sizeOf(velocity));
    speeds.settling = Math.max(speeds.settling, settling);
    speeds.top = Math.max(speeds.top, slip);
    const reynolds = (slip * diameter) / flow.kinematicViscosity;
    speeds.reynolds.set(diameter, Math.max(speeds.reynolds.get(diameter) ?? 0, reynolds));
  }
  return speeds;
}
