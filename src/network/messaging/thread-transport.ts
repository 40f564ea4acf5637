import type { MessagePort } from "node:worker_threads";
import { Polling } from "./polling.js";
import { type Envelope, envelopeFrom, type Label, labelOf, type Transport } from "./transport.js";

/** A message for a subject, or word that the sending thread has begun or ceased to listen to one. */
type Post = [subject: string, label: Label, body: unknown] | [subject: string, listens: boolean];

/**
 * Delivers within a thread by a call, and to other threads through ports, moving arrays without a copy. Threads tell
 * each other what they listen to. A message for an unknown subject goes to the `uplink`: from a worker thread to the
 * main thread, which always knows by then, and from the main thread to the broker, if there is one.
 */
export class ThreadTransport implements Transport {
  private readonly listeners = new Map<string, (envelope: Envelope) => void>();
  private readonly routes = new Map<string, MessagePort>();
  private readonly relays = new Map<string, () => void>();
  private readonly polling?: Polling;
  private bypass?: Transport;

  /** Set `polls` only if every thread has a core to itself. */
  constructor(
    private readonly ports: readonly MessagePort[] = [],
    private readonly uplink?: MessagePort | Transport,
    polls = false,
  ) {
    this.polling = polls ? new Polling() : undefined;
    for (const port of ports) {
      port.on("message", ([subject, label, body]: Post) => {
        if (typeof label === "boolean") return this.route(subject, label ? port : undefined);
        this.polling?.prolong();
        // Passing on what came from the main thread would send it round in a circle.
        if (port === uplink) this.listeners.get(subject)?.(envelopeFrom(label, body));
        else this.send(subject, envelopeFrom(label, body));
      });
    }
  }

  send(subject: string, envelope: Envelope): void {
    const local = this.listeners.get(subject);
    const next = this.routes.get(subject) ?? this.bypass ?? this.uplink;
    if (local) local(envelope);
    else if (next && "listen" in next) next.send(subject, envelope);
    else if (next) this.post(next, subject, envelope);
  }

  listen(subject: string, receive: (envelope: Envelope) => void): () => void {
    // The main thread would listen to the broker as well, if it were told.
    const ports = this.ports.filter((port) => !this.bypass || port !== this.uplink);
    const announce = (listens: boolean): void => {
      for (const port of ports) port.postMessage([subject, listens] satisfies Post);
      this.relay(subject, listens);
    };
    const stopBypass = this.bypass?.listen(subject, receive);
    this.listeners.set(subject, receive);
    announce(true);
    return () => {
      stopBypass?.();
      this.listeners.delete(subject);
      announce(false);
    };
  }

  /** From now on a worker thread sends, and begins to listen, on its own way to the broker. With none, on the uplink. */
  bypassUplink(bypass?: Transport): void {
    this.bypass = bypass;
  }

  /** Whether some thread is known to listen to the subject. */
  reaches(subject: string): boolean {
    return this.listeners.has(subject) || this.routes.has(subject);
  }

  close(): void {
    for (const port of this.ports) port.close();
  }

  private post(port: MessagePort, subject: string, envelope: Envelope): void {
    const { body } = envelope;
    const moved = body instanceof Float64Array ? [body.buffer as ArrayBuffer] : [];
    port.postMessage([subject, labelOf(envelope), body] satisfies Post, moved);
    this.polling?.prolong();
  }

  private route(subject: string, port?: MessagePort): void {
    if (port) this.routes.set(subject, port);
    else this.routes.delete(subject);
    this.relay(subject, port !== undefined);
  }

  /** The main thread listens to the broker on behalf of the threads that have no way of their own. */
  private relay(subject: string, listens: boolean): void {
    const { uplink } = this;
    if (!uplink || !("listen" in uplink)) return;
    this.relays.get(subject)?.();
    this.relays.delete(subject);
    if (listens)
      this.relays.set(
        subject,
        uplink.listen(subject, (envelope) => this.send(subject, envelope)),
      );
  }
}
