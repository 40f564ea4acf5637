// Where the layers of blocks are cut, and when anew. The bits of a run follow from this, so it goes by the case and
// the state alone: never by a clock, the machine, or the steps that are left, which a resume may change.

import type { Case } from "../../case/case.js";
import { product, type Triple } from "../../grid/domain.js";
import { Layout, THINNEST_BLOCK } from "../../grid/layout.js";
import { ViscousStep } from "../../physics/pace/viscous-step.js";
import { thickestLayer } from "../block-memory.js";
import { moveSeconds } from "../unit-costs.js";
import { levelCosts } from "./level-costs.js";
import { balancedCuts, partCosts } from "./partition.js";

/** The cuts of a layout, as checkpoints hold them. */
export interface Slabs {
  blocks: Triple;
  cuts: readonly number[];
  /** The step whose state they were chosen from. */
  step: number;
}

const REVIEW_STEPS = 50;
/**
 * The costs are rough, so cuts stay unless their busiest layer costs this many times that of the new ones. Even cuts
 * bear more, since chance and the walls make a uniform suspension look that uneven.
 */
const LEAST_GAIN = { even: 1.2, uneven: 1.1 };

function canVary({ domain, particles }: Case, blocks: Triple): boolean {
  return particles.length > 0 && blocks[domain.dimension - 1] > 1;
}

/** Cuts that are clearly better, if there are any, and the seconds that they save the busiest block in a step. */
function improve(
  definition: Case,
  { blocks, cuts }: Slabs,
  costs: Float64Array,
): { cuts: number[]; saved: number } | undefined {
  const layers = cuts.length + 1;
  const isEven = cuts.join() === new Layout(definition.domain, blocks).cuts.join();
  const gain = LEAST_GAIN[isEven ? "even" : "uneven"];
  const busiest = (some: readonly number[]): number => Math.max(...partCosts(costs, some));
  if (busiest(cuts) <= (gain * busiest([])) / layers) return undefined;
  const better = balancedCuts(costs, layers, THINNEST_BLOCK, thickestLayer(definition, blocks));
  if (busiest(cuts) <= gain * busiest(better)) return undefined;
  return { cuts: better, saved: ((busiest(cuts) - busiest(better)) * layers) / product(blocks) };
}

/** For blocks that hold nothing yet, from the bodies' records at a step. */
export function firstSlabs(definition: Case, blocks: Triple, step: number, records: Float64Array): Slabs {
  const even = { blocks, cuts: new Layout(definition.domain, blocks).cuts, step };
  if (!canVary(definition, blocks)) return even;
  // An adaptive step starts out explicit unless the case says otherwise.
  const costs = levelCosts(definition, records, new ViscousStep(definition).isImplicit(definition.time.dt ?? 0));
  return { ...even, cuts: improve(definition, even, costs)?.cuts ?? even.cuts };
}

export function isReviewDue(definition: Case, slabs: Slabs, step: number): boolean {
  return canVary(definition, slabs.blocks) && step > slabs.step && step % REVIEW_STEPS === 0;
}

/** New slabs, if they would repay the move by lasting as long as the present ones have. */
export function reviewSlabs(
  definition: Case,
  slabs: Slabs,
  step: number,
  records: Float64Array,
  isImplicit: boolean,
): Slabs | undefined {
  const better = improve(definition, slabs, levelCosts(definition, records, isImplicit));
  const repays = better && better.saved * (step - slabs.step) > moveSeconds(definition);
  return repays ? { blocks: slabs.blocks, cuts: better.cuts, step } : undefined;
}
