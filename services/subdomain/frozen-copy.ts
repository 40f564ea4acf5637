import { reportFailure } from "../../src/network/messaging/calls.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import { PIECE, PIECE_WANTED } from "../protocol.js";

/**
 * A block's state at one step, in the pieces that the recorder will ask for. A call would queue behind a whole step,
 * so these requests have their own phase, and are answered whenever the block waits. Each piece is given away.
 */
export class FrozenCopy {
  private pieces = new Map<number, Float64Array>();

  constructor(mailbox: Mailbox) {
    mailbox.handle(PIECE_WANTED, ({ from, body }) => {
      const piece = this.pieces.get(body as number);
      this.pieces.delete(body as number);
      if (piece) mailbox.send(from, PIECE, piece);
      else reportFailure(mailbox, new Error(`it has no frozen piece ${body}`));
    });
  }

  /** Returns false, and keeps nothing, if the system refuses the memory. */
  fill(copy: () => Float64Array[]): boolean {
    this.pieces.clear();
    try {
      this.pieces = new Map(copy().entries());
      return true;
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
  }
}
