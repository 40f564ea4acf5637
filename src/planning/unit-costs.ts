// What one core takes for each unit of a step's work. The estimate of run time and the cuts of the slabs both rest on it,
// so a change here moves the cuts, and with them the last bits of a run on several layers.

import type { Case } from "../case/case.js";
import { facetCount } from "../geometry/shapes/facets.js";
import type { Shape } from "../geometry/shapes/shape.js";
import { type Domain, product } from "../grid/domain.js";
import { wholePower } from "../math/arithmetic.js";
import { kindsOf } from "../physics/bodies/kinds.js";
import type { Particle } from "../physics/bodies/particle.js";
import { bodyVolume } from "../physics/bodies/state.js";
import { methodOf } from "../physics/methods/index.js";
import type { MethodName } from "../physics/methods/settings.js";
import { IMPLICIT_COST } from "../physics/pace/viscous-step.js";
import { largestPrimeFactor } from "../physics/pressure/transform-plan.js";

/** For each free body. */
export interface ExpectedContacts {
  /** Pairs whose gap is measured in each stage, and those that touch and so take sub-steps. */
  near: number;
  touching: number;
}

// All in seconds.
const [CELL, BODY] = [65e-9, 6e-6];
/** For each marker, and for each cell within two of a sphere or disc. */
const COUPLING: Record<MethodName, { marker: number; covered: number }> = {
  sharp: { marker: 0, covered: 110e-9 },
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
const SHAPED_CELL = { smooth: 250e-9, cornered: 1500e-9 };
/** What sharp walls cost more, as a share, for each body that covers a cell on average: if they are free, and if held. */
const SHARING = { free: 0.1, held: 0.8 };
/** For a near pair in a step, and for a touching one in a sub-step. */
const PAIR = { round: 8e-6, smooth: 3e-4, cornered: 1.5e-3 };
/** What a pair of meshes costs more, times the root of their triangles. */
const PAIR_FACET = 3e-4;
const SUB_STEP = { round: 60e-9, shaped: 2e-6, facet: 3e-8 };
/** Sub-steps in a step, times the cells in the radius. */
const SUB_STEPS = 400;
/** A move to other cuts. The new blocks make the trees and tables of each mesh again. */
const MOVE = { fixed: 0.05, cell: 250e-9, body: 100e-6, facet: 10e-6 };
/** Coupling acts, and contact measures gaps, up to this many cells from a surface. */
export const NEAR = 2;
/** The volume fraction of a bed, by dimension. */
export const PACKED = { 2: 0.8, 3: 0.58 };

/** The pressure's transforms slow down with the largest prime factor of a count, until they change their method. */
function gridFactor({ cells, dimension }: Domain): number {
  const excesses = cells.slice(0, dimension - 1).map((count) => Math.min(0.5, (largestPrimeFactor(count) - 2) / 80));
  return excesses.reduce((sum, excess) => sum + Math.max(0, excess), 1);
}

function surfaceKindOf({ outline }: Shape): "smooth" | "cornered" {
  return outline.kind === "ellipsoid" || outline.kind === "ball" ? "smooth" : "cornered";
}

function facetsOf({ shape }: Particle): number {
  return shape?.outline.kind === "mesh" ? facetCount(shape.outline) : 0;
}

export function cellSeconds(domain: Domain, isImplicit: boolean): number {
  return CELL * (gridFactor(domain) - 1 + (isImplicit ? IMPLICIT_COST[domain.dimension] : 1));
}

/** Of one body alone. All coupling in a region costs more by the share of its cells that its bodies' `sharedCells` make up. */
export function couplingCost(
  { domain, particles, coupling }: Case,
  id: number,
): { seconds: number; sharedCells: number } {
  const { markers, isSharp } = methodOf(coupling);
  const costs = COUPLING[coupling.method];
  const { list, indices } = kindsOf(particles, domain);
  const { diameter, shape, motion } = particles[id];
  const cells = product(domain.cells);
  const radius = diameter / (2 * domain.spacing);
  const outside = Math.max(cells / 4, cells - bodyVolume(domain.dimension, Math.max(0, radius - NEAR)));
  const covered = shape?.inverted ? outside : Math.min(cells, bodyVolume(domain.dimension, radius + NEAR));
  const perCell = costs.covered + (shape ? SHAPED_CELL[shape.inverted ? "smooth" : surfaceKindOf(shape)] : 0);
  return {
    seconds: costs.marker * (markers?.layOut(list[indices[id]], radius, domain).count ?? 0) + covered * perCell,
    sharedCells: isSharp && particles.length > 1 ? SHARING[motion === "free" ? "free" : "held"] * covered : 0,
  };
}

/** Among many bodies of this diameter, at this volume fraction. */
export function contactsAt({ dimension, spacing }: Domain, diameter: number, fraction: number): ExpectedContacts {
  // Half the centres in the shell from one diameter to one diameter and the gap.
  const shell = wholePower(2, dimension - 1) * (wholePower(1 + (NEAR * spacing) / diameter, dimension) - 1);
  // A bed has about as many contacts for each body as it has dimensions, and a suspension far fewer.
  const jammed = wholePower(fraction / PACKED[dimension], 4);
  return { near: shell * fraction * (1 + fraction), touching: dimension * jammed };
}

/** A body's equation and its contacts. */
export function motionSeconds(
  { domain, contact }: Case,
  particle: Particle,
  { near, touching }: ExpectedContacts,
  obstacles: number,
): number {
  const { shape, diameter, motion } = particle;
  if (motion !== "free") return BODY;
  const pair = shape ? PAIR[surfaceKindOf(shape)] + PAIR_FACET * Math.sqrt(facetsOf(particle)) : PAIR.round;
  const subStep = shape ? SUB_STEP.shaped + SUB_STEP.facet * facetsOf(particle) : SUB_STEP.round;
  const subSteps = contact.model === "constraint" ? 15 : Math.max(15, (2 * SUB_STEPS * domain.spacing) / diameter);
  // In the plane a search has far fewer features to try. Every free body is tried against every obstacle.
  const searches = near * pair + obstacles * (PAIR.smooth / 3);
  return BODY + searches * (shape && domain.dimension === 2 ? 0.2 : 1) + touching * subSteps * subStep;
}

/** Moving the whole state to blocks with other cuts. It passes through one process, however many blocks there are. */
export function moveSeconds({ domain, particles }: Case): number {
  const byShape = new Map(particles.map((particle) => [particle.shape, facetsOf(particle)]));
  const facets = [...byShape.values()].reduce((sum, count) => sum + count, 0);
  return MOVE.fixed + MOVE.cell * product(domain.cells) + MOVE.body * particles.length + MOVE.facet * facets;
}
