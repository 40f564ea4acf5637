import type { Block } from "../../src/grid/block.js";
import { releaseBuffer } from "../../src/grid/buffers.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import type { HeldBodies } from "../../src/physics/coupling/held-bodies.js";
import type { RegistryLink } from "../../src/physics/methods/method.js";
import { REGISTRY } from "../protocol.js";

export function linkToRegistry(mailbox: Mailbox, block: Block, bodies: HeldBodies): RegistryLink {
  const follow: RegistryLink["follow"] = async (act) => {
    block.stopwatch.enter("coupling");
    const placements = await block.waitFor(mailbox.receiveInStage(REGISTRY, "placements"));
    bodies.move(placements);
    await act?.();
    await bodies.migrate(placements);
    releaseBuffer(placements);
  };
  return {
    follow,
    exchange(act) {
      mailbox.send(REGISTRY, "sums", bodies.packSums());
      return follow(act);
    },
  };
}
