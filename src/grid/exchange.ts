import type { Block } from "./block.js";
import { pack, unpack, type Window } from "./field.js";

/** A window for each block that there is something to exchange with. */
export type Pieces = Map<number, Window>;

/** Sends each source to its block, and fills each target from its block. */
export async function exchangeWindows(block: Block, phase: string, sources: Pieces, targets: Pieces): Promise<void> {
  for (const [other, source] of sources) {
    if (other !== block.index) block.send(other, phase, pack([source]));
  }
  for (const [other, target] of targets) {
    if (other !== block.index) unpack(await block.receive(other, phase), [target]);
    else target.assign(sources.get(other) as Window);
  }
}
