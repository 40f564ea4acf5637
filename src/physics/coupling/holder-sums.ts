import type { Block } from "../../grid/block.js";
import { acquireBuffer, releaseBuffer } from "../../grid/buffers.js";
import type { HeldBody } from "./held-body.js";

/**
 * Adds up equally many numbers for each body over the blocks that hold it, in block order. All blocks must list the
 * bodies that they share in the same order.
 */
export async function sumOverHolders(
  block: Block,
  bodies: readonly HeldBody[],
  parts: Float64Array,
): Promise<Float64Array> {
  const length = parts.length / bodies.length;
  const holders = [...new Set(bodies.flatMap((body) => body.holders))].sort((first, second) => first - second);
  const shared = holders.map((holder) => [...bodies.keys()].filter((index) => bodies[index].holders.includes(holder)));
  for (const [at, holder] of holders.entries()) {
    const message = acquireBuffer(length * shared[at].length);
    for (const [to, index] of shared[at].entries())
      message.set(parts.subarray(length * index, length * (index + 1)), length * to);
    block.send(holder, "holder-sums", message);
  }
  const sums = new Float64Array(parts.length);
  for (const [at, holder] of holders.entries()) {
    const message = await block.receive(holder, "holder-sums");
    for (const [from, index] of shared[at].entries()) {
      for (let offset = 0; offset < length; offset++) sums[length * index + offset] += message[length * from + offset];
    }
    releaseBuffer(message);
  }
  return sums;
}
