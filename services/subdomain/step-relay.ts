import { setImmediate as nextTurn } from "node:timers/promises";
import { childrenOf } from "../../src/grid/block-tree.js";
import { noPhaseSeconds, PHASES, type PhaseSeconds } from "../../src/grid/stopwatch.js";
import { Remote } from "../../src/network/messaging/calls.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import type { ShardPlan } from "../../src/physics/shards/plan.js";
import { blockName, type StepCommand, shardName } from "../protocol.js";
import type { Shard } from "../registry/shard.js";
import { joinShardReports, type ShardReport } from "../registry/shard-report.js";

/** Of one block, or the sum over several. */
export interface BlockReport {
  /** The largest. */
  speed: number;
  seconds: PhaseSeconds;
  /** What has been sent since the last report. */
  messages: number;
  bytes: number;
  /** Of the blocks' shards, if they own any bodies. */
  shards?: ShardReport;
}

function joinReports(reports: readonly BlockReport[]): Omit<BlockReport, "shards"> {
  const total = { speed: 0, seconds: noPhaseSeconds(), messages: 0, bytes: 0 };
  for (const { speed, seconds, messages, bytes } of reports) {
    total.speed = Math.max(total.speed, speed);
    for (const phase of PHASES) total.seconds[phase] += seconds[phase];
    total.messages += messages;
    total.bytes += bytes;
  }
  return total;
}

/** Passes a step down the tree of blocks and its reports back up, so that the coordinator talks to one block only. */
export class StepRelay {
  private readonly children: Remote<{ step(command: StepCommand): BlockReport }>[];
  private readonly shard?: Remote<Shard>;

  constructor(mailbox: Mailbox, block: number, plan: ShardPlan) {
    this.children = childrenOf(block, plan.layout.blockCount).map((child) => new Remote(mailbox, blockName(child)));
    if (plan.isShared) this.shard = new Remote(mailbox, shardName(block, plan));
  }

  /** `compute` is this block's own part. */
  async pass(command: StepCommand, compute: () => Promise<BlockReport>): Promise<BlockReport> {
    const below = this.children.map((child) => child.call("step", command));
    const moving = this.shard?.call("step", command.stages);
    // The command must leave this thread before it turns to computing.
    const own = below.length > 0 ? nextTurn().then(compute) : compute();
    const [moved, ...reports] = await Promise.all([moving, own, ...below]);
    const total = joinReports(reports);
    return moved ? { ...total, shards: joinShardReports([moved, ...reports.map(({ shards }) => shards)]) } : total;
  }
}
