import type { Frame } from "./frames.js";

/**
 * The bytes that a process has asked for and not yet got. A default server drops a client that falls 64 MB behind,
 * so senders wait to be asked for all but a message's first frame, however many of them there are.
 */
const WINDOW_BYTES = 8 * 2 ** 20;
const LARGEST_REQUEST = WINDOW_BYTES / 4;

const REMEMBERED = 1024;

/** After this many sweeps with no frame at all, those that were asked for are not on their way. */
const QUIET_SWEEPS = 2;
/** Either side gives up a split message that has not moved for this many sweeps. */
export const KEPT_SWEEPS = 60;

interface Transfer {
  subject: string;
  sender: string;
  id: number;
  whole: Buffer;
  /** Requests are whole multiples of the first frame's length, so that every frame has its own offset. */
  frameBytes: number;
  arrived: Set<number>;
  received: number;
  requested: number;
  /** Sweeps for which its sender has owed frames and sent none. */
  silence: number;
  /** Its sender seems gone, so it takes up none of the window. */
  isStalled: boolean;
}

/** Puts split messages together again, and asks for their frames as fast as they are taken. */
export class Reassembly {
  private readonly transfers = new Map<string, Transfer>();
  /** The latest messages that are done with, so that a repeated frame does not start one anew. */
  private readonly finished = new Set<string>();
  private quietSweeps = 0;

  constructor(private readonly request: (sender: string, id: number, offset: number, end: number) => void) {}

  /** Returns the message's bytes once they are all here. */
  accept(subject: string, sender: string, { id, offset, bytes, totalBytes }: Frame): Uint8Array | undefined {
    if (bytes.length === totalBytes) return bytes;
    const key = `${sender} ${id}`;
    if (offset === 0 && !this.transfers.has(key) && !this.finished.has(key)) {
      const whole = Buffer.allocUnsafe(totalBytes);
      this.transfers.set(key, {
        subject,
        sender,
        id,
        whole,
        frameBytes: bytes.length,
        arrived: new Set(),
        received: 0,
        requested: bytes.length,
        silence: 0,
        isStalled: false,
      });
    }
    const transfer = this.transfers.get(key);
    if (transfer?.whole.length !== totalBytes || transfer.arrived.has(offset)) return undefined;
    if (offset % transfer.frameBytes !== 0 || bytes.length !== Math.min(transfer.frameBytes, totalBytes - offset))
      return undefined;
    transfer.whole.set(bytes, offset);
    transfer.arrived.add(offset);
    transfer.received += bytes.length;
    transfer.silence = 0;
    transfer.isStalled = false;
    if (offset > 0) this.quietSweeps = 0;
    if (transfer.received === totalBytes) this.finish(key);
    this.askForMore();
    return transfer.received === totalBytes ? transfer.whole : undefined;
  }

  /** Drops the messages for a subject that nobody listens to any more. A lost frame ends its epoch, and so ends here. */
  forget(subject: string): void {
    for (const [key, transfer] of this.transfers) if (transfer.subject === subject) this.finish(key);
    this.askForMore();
  }

  /** Called every second, so that messages whose senders have gone do not keep the window shut for the others. */
  sweep(): void {
    this.quietSweeps++;
    for (const [key, transfer] of this.transfers) {
      if (transfer.requested === transfer.received) continue;
      if (++transfer.silence > KEPT_SWEEPS) this.finish(key);
      else if (Math.min(transfer.silence, this.quietSweeps) >= QUIET_SWEEPS) transfer.isStalled = true;
    }
    this.askForMore();
  }

  private askForMore(): void {
    const moving = [...this.transfers.values()].filter(({ isStalled }) => !isStalled);
    let room = WINDOW_BYTES;
    for (const { requested, received } of moving) room -= requested - received;
    for (const transfer of moving) {
      const share = transfer.frameBytes * Math.max(1, Math.floor(LARGEST_REQUEST / transfer.frameBytes));
      const end = Math.min(transfer.requested + share, transfer.whole.length);
      const isDue = end > transfer.requested && transfer.requested - transfer.received <= share;
      if (!isDue || end - transfer.requested > room) continue;
      room -= end - transfer.requested;
      this.request(transfer.sender, transfer.id, transfer.requested, end);
      transfer.requested = end;
    }
  }

  private finish(key: string): void {
    this.transfers.delete(key);
    this.finished.add(key);
    const [oldest] = this.finished;
    if (this.finished.size > REMEMBERED) this.finished.delete(oldest);
  }
}
