import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import type { Section } from "../../src/output/checkpoint/state-hash.js";
import type { Actors } from "../actors.js";
import { blockName, PIECE, PIECE_WANTED } from "../protocol.js";
import type { StateRead } from "../subdomain/subdomain.js";
import { runAhead, type Task } from "./run-ahead.js";

/** A smaller state is written in a moment, and then a failure in the next few steps finds it on disk. */
const LEAST_FROZEN_BYTES = 2 ** 20;

export function sectionOf(name: string, tasks: readonly Task<Float64Array>[]): Section {
  return { name, length: tasks.reduce((sum, { length }) => sum + length, 0), chunks: runAhead(tasks) };
}

/** Reads the blocks' state once. All reads are planned first, so that the blocks can answer them all at one step. */
export class StateReader {
  private readonly reads: StateRead[][];
  private isFrozen = false;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly actors: Actors,
  ) {
    this.reads = actors.blocks.map(() => []);
  }

  /** Returns what fetches the answer. */
  plan(block: number, read: StateRead): () => Promise<Float64Array> {
    const piece = this.reads[block].push(read) - 1;
    return async () => {
      if (!this.isFrozen) return this.actors.blocks[block].call(read.method, read.argument);
      this.mailbox.send(blockName(block), PIECE_WANTED, piece);
      return (await this.mailbox.receive(blockName(block), PIECE)).body as Float64Array;
    };
  }

  /** Has every block copy its answers, or none. Returns whether they have, so that steps may go on. */
  async freeze(stateBytes: number): Promise<boolean> {
    const { actors } = this;
    if (stateBytes < LEAST_FROZEN_BYTES) return false;
    if ((await actors.askBlocks((block) => block.call("canFreeze", stateBytes))).includes(false)) return false;
    this.isFrozen = !(await actors.askBlocks((block, index) => block.call("freeze", this.reads[index]))).includes(
      false,
    );
    if (!this.isFrozen) await actors.askBlocks((block) => block.call("freeze", []));
    return this.isFrozen;
  }
}
