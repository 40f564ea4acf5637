import type { MessagePort } from "node:worker_threads";
import type { Envelope, Transport } from "./transport.js";

/** A message for a subject, or word that the sending thread has begun or ceased to listen to one. */
type Post = [subject: string, content: Envelope | boolean];

/**
 * Delivers within a thread by a call, and to other threads through ports, moving arrays without a copy. Threads tell
 * each other what they listen to. A message for an unknown subject goes to the `uplink`: from a worker thread to the
 * main thread, which always knows by then, and from the main thread to the broker, if there is one.
 */
export class ThreadTransport implements Transport {
  private readonly listeners = new Map<string, (envelope: Envelope) => void>();
  private readonly routes = new Map<string, MessagePort>();
  private readonly relays = new Map<string, () => void>();

  constructor(
    private readonly ports: readonly MessagePort[] = [],
    private readonly uplink?: MessagePort | Transport,
  ) {
    for (const port of ports) {
      port.on("message", ([subject, content]: Post) => {
        if (typeof content === "boolean") this.route(subject, content ? port : undefined);
        // Passing on what came from the main thread would send it round in a circle.
        else if (port === uplink) this.listeners.get(subject)?.(content);
        else this.send(subject, content);
      });
    }
  }

  send(subject: string, envelope: Envelope): void {
    const local = this.listeners.get(subject);
    const next = this.routes.get(subject) ?? this.uplink;
    const { body } = envelope;
    if (local) local(envelope);
    else if (next && "listen" in next) next.send(subject, envelope);
    else
      next?.postMessage(
        [subject, envelope] satisfies Post,
        body instanceof Float64Array ? [body.buffer as ArrayBuffer] : [],
      );
  }

  listen(subject: string, receive: (envelope: Envelope) => void): () => void {
    this.listeners.set(subject, receive);
    this.announce(subject, true);
    return () => {
      this.listeners.delete(subject);
      this.announce(subject, false);
    };
  }

  /** Whether some thread is known to listen to the subject. */
  reaches(subject: string): boolean {
    return this.listeners.has(subject) || this.routes.has(subject);
  }

  close(): void {
    for (const port of this.ports) port.close();
  }

  private announce(subject: string, listens: boolean): void {
    for (const port of this.ports) port.postMessage([subject, listens] satisfies Post);
    this.relay(subject, listens);
  }

  private route(subject: string, port?: MessagePort): void {
    if (port) this.routes.set(subject, port);
    else this.routes.delete(subject);
    this.relay(subject, port !== undefined);
  }

  /** The main thread listens to the broker on behalf of all threads. */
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
