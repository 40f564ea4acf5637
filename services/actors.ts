import type { Layout } from "../src/grid/layout.js";
import { Remote } from "../src/network/messaging/calls.js";
import type { Mailbox } from "../src/network/messaging/mailbox.js";
import type { Model } from "../src/physics/models/model.js";
import { blockName, REGISTRY, type StepCommand } from "./protocol.js";
import type { BodiesReport, BodiesState, Registry } from "./registry/registry.js";
import type { BlockReport } from "./subdomain/step-relay.js";
import type { Subdomain } from "./subdomain/subdomain.js";

/** The actors that hold the solution, as another actor calls them. */
export class Actors {
  readonly blocks: Remote<Subdomain>[];
  readonly registry: Remote<Registry>;

  constructor(
    mailbox: Mailbox,
    readonly layout: Layout,
    readonly models: readonly Model[],
  ) {
    this.blocks = layout.blocks().map((block) => new Remote(mailbox, blockName(block)));
    this.registry = new Remote(mailbox, REGISTRY);
  }

  columnsOf(kind: "points" | "totals"): string[] {
    return this.models.flatMap(({ output }) => output[kind]);
  }

  /** Asks all blocks at once. The results come in block order. */
  askBlocks<Result>(ask: (block: Remote<Subdomain>, index: number) => Promise<Result>): Promise<Result[]> {
    return Promise.all(this.blocks.map(ask));
  }

  /** One round trip for the whole step. The actors' own messages order its phases. */
  async step(command: StepCommand, hasParticles: boolean): Promise<{ blocks: BlockReport; bodies?: BodiesReport }> {
    const [blocks, own] = await Promise.all([
      this.blocks[0].call("step", command),
      hasParticles ? this.registry.call("step", command.stages) : undefined,
    ]);
    return { blocks, bodies: hasParticles ? await this.registry.call("conclude", [blocks.shards, own]) : undefined };
  }

  /** Hands the bodies to the blocks, as a checkpoint holds them or else as the case has them. */
  async placeBodies(state?: BodiesState): Promise<void> {
    await Promise.all([this.registry.call("placeBodies", state), this.askBlocks((block) => block.call("admitBodies"))]);
  }
}
