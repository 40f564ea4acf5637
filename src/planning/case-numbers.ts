// The sizes and dimensionless numbers of a case, for `silt check` and the report.

import { brief } from "../brief.js";
import { weighedAxes } from "../case/balance.js";
import type { Case } from "../case/case.js";
import { AXIS_NAMES } from "../grid/domain.js";
import { samplePoints } from "../grid/sample-points.js";
import { cube, hypot } from "../math/arithmetic.js";
import { largest, smallest } from "../math/statistics.js";
import { createBodies, sizeOf } from "../physics/bodies/bodies.js";
import { settlingReynolds } from "../physics/bodies/drag.js";
import { hasOutflow } from "../physics/flow/boundaries.js";
import { GivenVelocities, speedAt } from "../physics/pace/given-velocities.js";
import { steadySpeeds, ViscousStep } from "../physics/pace/viscous-step.js";
import { referenceSpeed } from "./reference-speed.js";
import { volumeFraction } from "./solid-fractions.js";

export function heldSpeed({ flow }: Case): number {
  return sizeOf(flow.meanVelocity.map((target) => target ?? 0));
}

/** The largest fluid speed at the start, from a sample of points. */
export function startingSpeed(definition: Case): number {
  const { domain, flow } = definition;
  const speeds = samplePoints(domain).map((point) => speedAt(flow.initialVelocity, point, 0));
  return Math.max(heldSpeed(definition), ...speeds);
}

/** False if the speeds and forces that last for the whole run keep every step explicit. */
export function mayBeImplicit(definition: Case): boolean {
  const { flow, time } = definition;
  const viscosity = new ViscousStep(definition);
  if (time.dt !== undefined) return viscosity.isImplicit(time.dt);
  const speed = Math.max(heldSpeed(definition), new GivenVelocities(definition).steadySpeed);
  // Particles may leave by an outflow, and their weight with them.
  const weight = hasOutflow(flow.boundaries) ? 0 : createBodies(definition).summarise().acceleration;
  return viscosity.isImplicit(viscosity.adaptiveStep(Infinity, steadySpeeds(speed, weight + sizeOf(flow.bodyForce))));
}

function rangeOf(values: readonly number[]): string {
  const [least, most] = [brief(smallest(values), 3), brief(largest(values), 3)];
  return least === most ? least : `${least} to ${most}`;
}

/** Names and values of the case's sizes and dimensionless numbers. */
export function describeNumbers(definition: Case): [string, string][] {
  const { domain, flow, gravity } = definition;
  const particles = definition.particles.filter(({ obstacle }) => !obstacle);
  const obstacles = definition.particles.length - particles.length;
  const viscosity = flow.kinematicViscosity;
  const rows: [string, string][] = [];
  const { speed, source } = referenceSpeed(definition);
  const basis = `${source} ${brief(speed, 3)}`;
  const width = Math.min(...domain.size.slice(0, domain.dimension));
  if (speed > 0)
    rows.push(["Reynolds number, box", `${brief((speed * width) / viscosity, 3)} (${basis}, shortest side)`]);
  if (obstacles > 0) rows.push(["Obstacles", obstacles.toLocaleString("en")]);
  if (particles.length === 0) return rows;

  const diameters = particles.map(({ diameter }) => diameter);
  const fraction = brief(volumeFraction(definition), 3);
  rows.push(
    ["Particles", particles.length.toLocaleString("en")],
    ["Cells per diameter", rangeOf(diameters.map((diameter) => diameter / domain.spacing))],
    ["Volume fraction", obstacles > 0 ? `${fraction} (of the whole box, without the obstacles)` : fraction],
  );
  if (speed > 0) {
    const range = rangeOf(diameters.map((diameter) => (speed * diameter) / viscosity));
    rows.push(["Reynolds number, particle", `${range} (${basis}, diameter)`]);
  }
  const free = particles.filter(({ motion }) => motion === "free");
  if (free.length === 0) return rows;

  const ratios = free.map(({ density }) => density / flow.density);
  rows.push(["Density ratio", rangeOf(ratios)]);
  const pull = hypot(...gravity);
  if (pull === 0) return rows;
  const weighed = weighedAxes(definition).map(
    (axis) => `${AXIS_NAMES[axis]}: ${definition.balanced[axis] ? "balanced" : "not balanced"}`,
  );
  if (weighed.length > 0) rows.push(["Weight along periodic axes", weighed.join(", ")]);
  const galileos = free.map(
    ({ diameter }, index) => Math.sqrt(Math.abs(ratios[index] - 1) * pull * cube(diameter)) / viscosity,
  );
  rows.push(["Galileo number", rangeOf(galileos)]);
  if (domain.dimension === 2) return rows;
  const reynolds = galileos.map((galileo) => settlingReynolds(3, galileo));
  rows.push(
    ["Reynolds number, settling", `${rangeOf(reynolds)} (terminal speed, alone in unbounded fluid)`],
    ["Stokes number, settling", rangeOf(reynolds.map((value, index) => (ratios[index] * value) / 9))],
  );
  return rows;
}
