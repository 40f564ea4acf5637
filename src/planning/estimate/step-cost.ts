// What one step takes: counts of the work in it, times what one core takes for each unit.

import type { Case } from "../../case/case.js";
import { product } from "../../grid/domain.js";
import { IMPLICIT_COST } from "../../physics/pace/viscous-step.js";
import { cellSeconds, couplingCost, type ExpectedContacts, motionSeconds } from "../unit-costs.js";

/** In seconds, for a step's messages. */
const MESSAGES = 3e-4;
/** Twice the threads are this much faster. */
const DOUBLING = 1.7;

export function speedUp(threads: number): number {
  return threads ** Math.log2(DOUBLING);
}

function couplingSeconds(definition: Case): number {
  const cells = product(definition.domain.cells);
  let [seconds, shared] = [0, 0];
  for (const id of definition.particles.keys()) {
    const cost = couplingCost(definition, id);
    seconds += cost.seconds;
    shared += cost.sharedCells;
  }
  return seconds * (1 + shared / cells);
}

function registrySeconds(definition: Case, contacts: ExpectedContacts): number {
  const { particles } = definition;
  const obstacles = particles.filter(({ obstacle }) => obstacle).length;
  return particles.reduce((sum, particle) => sum + motionSeconds(definition, particle, contacts, obstacles), 0);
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
  const shared = cellSeconds(domain, isImplicit) * product(domain.cells) + couplingSeconds(definition);
  const messages = MESSAGES * viscosity * Math.min(threads, 3);
  return messages + shared / speedUp(threads) + registrySeconds(definition, contacts);
}
