import { reportFailure, serve } from "../../src/messaging/calls.js";
import { Mailbox } from "../../src/messaging/mailbox.js";
import type { Envelope, Transport } from "../../src/messaging/transport.js";
import { type Assignment, blockName, COORDINATOR } from "../protocol.js";
import { Subdomain } from "../subdomain/subdomain.js";

/** Hosts the subdomain actors that a coordinator assigns to one thread. It keeps nothing from one epoch to the next. */
export class Worker {
  private mailboxes: Mailbox[] = [];
  private current?: Envelope;
  private readonly stopListening: () => void;

  constructor(
    private readonly transport: Transport,
    subject: string,
  ) {
    this.stopListening = transport.listen(subject, (envelope) => this.host(envelope));
  }

  close(): void {
    this.stopListening();
    this.dropBlocks();
  }

  private host(envelope: Envelope): void {
    const { run, epoch } = envelope;
    if (this.current?.run === run && this.current.epoch >= epoch) return;
    this.current = envelope;
    this.dropBlocks();
    const { setup, blocks } = envelope.body as Assignment;
    for (const index of blocks) {
      const mailbox = new Mailbox(this.transport, { run, epoch }, blockName(index));
      this.mailboxes.push(mailbox);
      try {
        serve(mailbox, new Subdomain(mailbox, setup, index));
        mailbox.send(COORDINATOR, "ready", null);
      } catch (error) {
        reportFailure(mailbox, error);
      }
    }
  }

  private dropBlocks(): void {
    for (const mailbox of this.mailboxes) mailbox.close();
    this.mailboxes = [];
  }
}
