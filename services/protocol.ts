// Who the actors are, and what they ask of each other. Arrays that blocks exchange are described where they are packed.

import type { Triple } from "../src/grid/domain.js";
import type { Stage } from "../src/physics/flow/stage.js";
import type { ToolSettings } from "../src/physics/methods/stage-tools.js";
import type { ModelSettings } from "../src/physics/models/index.js";

export { SUPERVISOR as COORDINATOR } from "../src/network/messaging/calls.js";
export const REGISTRY = "registry";
export const RECORDER = "recorder";

export function blockName(block: number): string {
  return `block-${block}`;
}

/** All that a subdomain knows of the case. */
export interface BlockSetup extends ModelSettings, ToolSettings {
  layout: Triple;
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
