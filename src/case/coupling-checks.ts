import { formatNumber } from "../brief.js";
import { Bodies } from "../physics/bodies/bodies.js";
import { kindsOf, responds } from "../physics/bodies/kinds.js";
import type { Particle } from "../physics/bodies/particle.js";
import { bodyVolume } from "../physics/bodies/state.js";
import { methodOf, takesWidth } from "../physics/methods/index.js";
import { Leaks } from "../physics/methods/leaks.js";
import { MISJUDGED } from "../physics/methods/misjudged-loads.js";
import type { Case } from "./case.js";
import type { Origin } from "./origin.js";

const METHOD = ["coupling", "method"];

function isUneven({ shape }: Particle): boolean {
  return shape?.massMoments.some((moment, index) => moment !== shape.volumeMoments[index]) ?? false;
}

/** Refuses, or warns of, bodies that the coupling method cannot hold. */
export function checkCoupling(definition: Case, origin: Origin): void {
  const { coupling, particles, domain, flow, gravity } = definition;
  const name = coupling.method;
  if (coupling.width !== undefined && !takesWidth(name)) {
    const cause = `${name} has no diffuse surface. Remove this key, or use smoothed-profile or phase-field.`;
    throw origin.refusal(["coupling", "width"], cause);
  }
  if (coupling.seal !== undefined && name !== "ibm")
    throw origin.refusal(["coupling", "seal"], `${name} has no such choice. Remove this key, or use ibm.`);
  checkDensities(definition, origin);
  const leak = new Leaks(new Bodies(particles, { domain, gravity, fluidDensity: flow.density }), flow, coupling).find();
  if (leak) origin.warn(METHOD, leak);
  for (const setUp of methodOf(coupling).misjudges ?? []) {
    const { applies, fault } = MISJUDGED[setUp];
    const id = particles.findIndex((body) => body.shape && applies({ ...body, shape: body.shape }, domain));
    if (id >= 0) origin.warn(METHOD, `${name} ${fault}. Particle ${id} is one. Use coupling.method: sharp.`);
  }
}

function checkDensities({ coupling, particles, domain, flow }: Case, origin: Origin): void {
  const name = coupling.method;
  const { lightest, markers, addedMass } = methodOf(coupling);
  if (!lightest) return;
  const { list, indices } = kindsOf(particles, domain);
  for (const [id, particle] of particles.entries()) {
    if (!responds(particle)) continue;
    if (addedMass.displaced < 0 && isUneven(particle)) {
      const cause = `${name} moves only a body's excess over the fluid's density, and needs that even`;
      throw origin.refusal(METHOD, `${cause}, which it is not in particle ${id}. Use another method, such as sharp.`);
    }
    const radius = particle.diameter / (2 * domain.spacing);
    const shell =
      (markers?.layOut(list[indices[id]], radius, domain).volume ?? 0) / bodyVolume(domain.dimension, radius);
    const least = lightest.ratio(domain.dimension, shell);
    const ratio = particle.density / flow.density;
    if (ratio >= least * (1 - 1e-12)) continue;
    const message =
      `${name} is unstable below a density ratio of ${formatNumber(least, 4)} here, and particle ${id} has ` +
      `${formatNumber(ratio, 4)}. Use a method that holds it, such as sharp.`;
    if (lightest.isRefused) throw origin.refusal(METHOD, message);
    origin.warn(METHOD, message);
    return;
  }
}
