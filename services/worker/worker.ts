import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { HEAP_LIMIT } from "../../src/grid/heap.js";
import { Layout } from "../../src/grid/layout.js";
import { reportFailure, serve } from "../../src/network/messaging/calls.js";
import { Mailbox, type Scope } from "../../src/network/messaging/mailbox.js";
import type { Envelope, Transport } from "../../src/network/messaging/transport.js";
import { ShardPlan } from "../../src/physics/shards/plan.js";
import { addressSpaceForBlocks } from "../../src/planning/machine/address-space.js";
import { type Assignment, blockName, COORDINATOR, shardName } from "../protocol.js";
import { Shard } from "../registry/shard.js";
import { type Host, Subdomain } from "../subdomain/subdomain.js";

/** A block's memory goes back to the system only when it is collected, and its successor may need the room. */
async function reclaimMemory(): Promise<void> {
  await nextTurn();
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

export interface WorkerHooks extends Pick<Host, "onReport"> {
  /** Readies the transport before any of an epoch's mailboxes is made. After a dismissal it gets no assignment. */
  prepare?(assignment?: Assignment): Promise<void>;
}

/** Hosts the blocks and their shards that a coordinator assigns to one thread. It keeps nothing from one epoch to the next. */
export class Worker {
  private readonly mailboxes: Mailbox[] = [];
  private scope?: Scope;
  private readonly stopListening: () => void;

  constructor(
    private readonly transport: Transport,
    subject: string,
    /** The threads of this process, which share its address space. */
    private readonly threads = 1,
    private readonly hooks: WorkerHooks = {},
  ) {
    this.stopListening = transport.listen(subject, (envelope) => void this.host(envelope));
  }

  close(): void {
    this.stopListening();
    this.dropBlocks();
  }

  /** Takes an assignment, or a dismissal, which is a message with no body. */
  private async host({ run, epoch, body }: Envelope): Promise<void> {
    if (body && this.scope?.run === run && this.scope.epoch >= epoch) return;
    const scope = body ? { run, epoch } : this.scope && { ...this.scope };
    this.scope = scope;
    if (this.dropBlocks()) await reclaimMemory();
    if (this.scope === scope) await this.hooks.prepare?.((body ?? undefined) as Assignment | undefined);
    if (!body || !scope || this.scope !== scope) return;
    const { setup, blocks } = body as Assignment;
    const heapLimit = Math.min(HEAP_LIMIT, addressSpaceForBlocks(this.threads) / (this.threads * blocks.length));
    for (const index of blocks) {
      const mailbox = new Mailbox(this.transport, scope, blockName(index));
      this.mailboxes.push(mailbox);
      try {
        serve(mailbox, new Subdomain(mailbox, setup, index, { heapLimit, onReport: this.hooks.onReport }));
        const plan = new ShardPlan(new Layout(setup.domain, setup.layout, setup.cuts), setup);
        if (plan.isShared) {
          const shard = new Mailbox(this.transport, scope, shardName(index, plan));
          this.mailboxes.push(shard);
          serve(shard, new Shard(shard, setup, plan, index));
        }
        mailbox.send(COORDINATOR, "ready", null);
      } catch (error) {
        reportFailure(mailbox, error);
      }
    }
  }

  /** Returns whether there were any. */
  private dropBlocks(): boolean {
    for (const mailbox of this.mailboxes) mailbox.close();
    return this.mailboxes.splice(0).length > 0;
  }
}
