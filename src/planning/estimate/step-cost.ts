// What one step takes: counts of the work in it, times what one core takes for each unit.

import type { Case } from "../../case/case.js";
import { facetCount } from "../../geometry/shapes/facets.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { type Domain, product } from "../../grid/domain.js";
import { kindsOf } from "../../physics/bodies/kinds.js";
import type { Particle } from "../../physics/bodies/particle.js";
import { bodyVolume } from "../../physics/bodies/state.js";
import { methodOf } from "../../physics/methods/index.js";
import type { MethodName } from "../../physics/methods/settings.js";
import { IMPLICIT_COST } from "../../physics/pace/viscous-step.js";
import { largestPrimeFactor } from "../../physics/pressure/transform-plan.js";
import type { ExpectedContacts } from "./contacts.js";

// All in seconds.
const [MESSAGES, CELL, BODY] = [3e-4, 65e-9, 6e-6];
/** For each marker, and for each cell within two of a sphere or disc. */
const COUPLING: Record<MethodName, { marker: number; covered: number }> = {
  sharp: { marker: 0, covered: 170e-9 },
  ibm: { marker: 0.7e-6, covered: 0 },
  uhlmann: { marker: 0.55e-6, covered: 0 },
  dffd: { marker: 0.25e-6, covered: 0 },
  dlm: { marker: 4e-6, covered: 0 },
  "rigid-projection": { marker: 0, covered: 280e-9 },
  "smoothed-profile": { marker: 0, covered: 160e-9 },
  "fictitious-boundary": { marker: 0, covered: 100e-9 },
  "phase-field": { marker: 0, covered: 300e-9 },
  "colour-function": { marker: 0, covered: 80e-9 },
};
/** What a cell costs more if it is covered by a smooth shape or a container, and by any other shape. */
const SHAPED_CELL = { smooth: 450e-9, cornered: 1500e-9 };
/** What sharp walls cost more, as a share, for each body that covers a cell on average: if they are free, and if held. */
const SHARING = { free: 0.4, held: 1.2 };
/** For a near pair in a step, and for a touching one in a sub-step. */
const PAIR = { round: 8e-6, smooth: 3e-4, cornered: 1.5e-3 };
/** What a pair of meshes costs more, times the root of their triangles. */
const PAIR_FACET = 3e-4;
const SUB_STEP = { round: 60e-9, shaped: 2e-6, facet: 3e-8 };
/** Sub-steps in a step, times the cells in the radius. */
const SUB_STEPS = 400;
/** Twice the threads are this much faster. */
const DOUBLING = 1.7;

export function speedUp(threads: number): number {
  return threads ** Math.log2(DOUBLING);
}

/** The pressure's transforms slow down with the largest prime factor of a count, until they change their method. */
function gridFactor({ cells, dimension }: Domain): number {
  const excesses = cells.slice(0, dimension - 1).map((count) => Math.min(0.5, (largestPrimeFactor(count) - 2) / 80));
  return excesses.reduce((sum, excess) => sum + Math.max(0, excess), 1);
}

function surfaceKindOf({ outline }: Shape): "smooth" | "cornered" {
  return outline.kind === "ellipsoid" || outline.kind === "ball" ? "smooth" : "cornered";
}

function couplingSeconds({ domain, particles, coupling }: Case): number {
  const { markers, isSharp } = methodOf(coupling);
  const costs = COUPLING[coupling.method];
  const { list, indices } = kindsOf(particles, domain);
  const cells = product(domain.cells);
  let [seconds, sharing] = [0, 0];
  for (const [id, { diameter, shape, motion }] of particles.entries()) {
    const radius = diameter / (2 * domain.spacing);
    const outside = Math.max(cells / 4, cells - bodyVolume(domain.dimension, Math.max(0, radius - 2)));
    const covered = shape?.inverted ? outside : Math.min(cells, bodyVolume(domain.dimension, radius + 2));
    seconds += costs.marker * (markers?.layOut(list[indices[id]], radius, domain).count ?? 0);
    seconds += covered * (costs.covered + (shape ? SHAPED_CELL[shape.inverted ? "smooth" : surfaceKindOf(shape)] : 0));
    if (isSharp && particles.length > 1) sharing += (SHARING[motion === "free" ? "free" : "held"] * covered) / cells;
  }
  return seconds * (1 + sharing);
}

function facetsOf({ shape }: Particle): number {
  return shape?.outline.kind === "mesh" ? facetCount(shape.outline) : 0;
}

function registrySeconds({ domain, particles, contact }: Case, { near, touching }: ExpectedContacts): number {
  let seconds = BODY * particles.length;
  const obstacles = particles.filter(({ obstacle }) => obstacle).length;
  for (const particle of particles) {
    const { shape, diameter, motion } = particle;
    if (motion !== "free") continue;
    const pair = shape ? PAIR[surfaceKindOf(shape)] + PAIR_FACET * Math.sqrt(facetsOf(particle)) : PAIR.round;
    const subStep = shape ? SUB_STEP.shaped + SUB_STEP.facet * facetsOf(particle) : SUB_STEP.round;
    const subSteps = contact.model === "constraint" ? 15 : Math.max(15, (2 * SUB_STEPS * domain.spacing) / diameter);
    // In the plane a search has far fewer features to try. Every free body is tried against every obstacle.
    const searches = near * pair + obstacles * (PAIR.smooth / 3);
    seconds += searches * (shape && domain.dimension === 2 ? 0.2 : 1) + touching * subSteps * subStep;
  }
  return seconds;
}

/** The blocks share the work on cells and markers. The registry's is done on one thread while they wait. */
export function stepSeconds(
  definition: Case,
  isImplicit: boolean,
  contacts: ExpectedContacts,
  threads: number,
): number {
  const { domain } = definition;
  const viscosity = isImplicit ? IMPLICIT_COST[domain.dimension] : 1;
  const shared = CELL * product(domain.cells) * (gridFactor(domain) - 1 + viscosity) + couplingSeconds(definition);
  const messages = MESSAGES * viscosity * Math.min(threads, 3);
  return messages + shared / speedUp(threads) + registrySeconds(definition, contacts);
}
