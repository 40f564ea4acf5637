import type { MessagePort } from "node:worker_threads";
import type { Envelope, Transport } from "./transport.js";

/** Delivers within a thread by a call, and to other threads through ports, moving arrays without a copy. */
export class ThreadTransport implements Transport {
  private readonly listeners = new Map<string, (envelope: Envelope) => void>();

  /** `ports` has an entry for each other thread; `threadOf` says which thread listens to a subject. */
  constructor(
    private readonly ports: ReadonlyMap<number, MessagePort> = new Map(),
    private readonly threadOf: (subject: string) => number = () => 0,
  ) {
    for (const port of ports.values()) {
      port.on("message", ([subject, envelope]: [string, Envelope]) => this.listeners.get(subject)?.(envelope));
    }
  }

  send(subject: string, envelope: Envelope): void {
    const local = this.listeners.get(subject);
    if (local) {
      local(envelope);
      return;
    }
    const { body } = envelope;
    const moved = body instanceof Float64Array ? [body.buffer as ArrayBuffer] : [];
    this.ports.get(this.threadOf(subject))?.postMessage([subject, envelope], moved);
  }

  listen(subject: string, receive: (envelope: Envelope) => void): () => void {
    this.listeners.set(subject, receive);
    return () => this.listeners.delete(subject);
  }

  close(): void {
    for (const port of this.ports.values()) port.close();
  }
}
