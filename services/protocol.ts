// Who the actors are, and what they ask of each other. Arrays that blocks exchange are described where they are packed.

import type { Triple } from "../src/grid/domain.js";
import type { Stage } from "../src/physics/flow/stage.js";
import type { ToolSettings } from "../src/physics/methods/stage-tools.js";
import type { ModelSettings } from "../src/physics/models/index.js";
import type { ShardPlan, ShardSettings } from "../src/physics/shards/plan.js";

export { SUPERVISOR as COORDINATOR } from "../src/network/messaging/calls.js";
export const REGISTRY = "registry";
export const RECORDER = "recorder";

/** Phases that pass by an actor's queue of calls: a piece of a frozen copy is asked for and sent; a checkpoint is on disk. */
export const [PIECE_WANTED, PIECE, WRITTEN] = ["piece-wanted", "piece", "written"];

export function blockName(block: number): string {
  return `block-${block}`;
}

export function shardName(shard: number, { registry }: Pick<ShardPlan, "registry">): string {
  return shard === registry ? REGISTRY : `shard-${shard}`;
}

/** All that a subdomain and its shard know of the case. */
export interface BlockSetup extends ModelSettings, ToolSettings, ShardSettings {
  layout: Triple;
  cuts: readonly number[];
}

/** Sent to a worker, which drops the blocks of any earlier epoch. Each block then says "ready" to the coordinator. */
export interface Assignment {
  setup: BlockSetup;
  blocks: number[];
}

export interface StepCommand {
  stages: Stage[];
  /** The fluid's uniform acceleration that holds up the particles' weight along periodic axes. */
  balance: Triple;
}
