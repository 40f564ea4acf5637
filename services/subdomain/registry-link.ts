import type { Block } from "../../src/grid/block.js";
import { releaseBuffer } from "../../src/grid/buffers.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import type { HeldBodies } from "../../src/physics/coupling/held-bodies.js";
import { mergePlacements } from "../../src/physics/coupling/records.js";
import type { RegistryLink } from "../../src/physics/methods/method.js";
import type { ShardPlan } from "../../src/physics/shards/plan.js";
import { shardName } from "../protocol.js";

export function linkToRegistry(mailbox: Mailbox, block: Block, bodies: HeldBodies, plan: ShardPlan): RegistryLink {
  const shards = plan.shardsOf(block.index).map((shard) => shardName(shard, plan));
  const follow: RegistryLink["follow"] = async (act) => {
    block.stopwatch.enter("coupling");
    const parts = await block.stopwatch.waitFor(
      Promise.all(shards.map((shard) => mailbox.receiveInStage(shard, "placements"))),
    );
    const placements = mergePlacements(parts);
    bodies.move(placements);
    await act?.();
    await bodies.migrate(placements);
    releaseBuffer(placements);
  };
  return {
    follow,
    exchange(act) {
      for (const [shard, sums] of bodies.packSums()) mailbox.send(shardName(shard, plan), "sums", sums);
      return follow(act);
    },
  };
}
