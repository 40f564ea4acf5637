import { Counter, collectDefaultMetrics, Gauge, Registry } from "prom-client";
import type { PhaseSeconds } from "../../grid/stopwatch.js";
import type { Traffic } from "../messaging/bus.js";

/** What blocks did in a step. */
export interface Work {
  seconds: PhaseSeconds;
  messages: number;
  bytes: number;
}

/** A process's metrics. All names begin with silt_. */
export class Metrics {
  readonly registry = new Registry();
  private readonly phases = this.counter(
    "phase_seconds_total",
    "Time that blocks spent in each phase, waiting included",
    ["phase"],
  );
  private readonly messages = this.counter("messages_total", "Messages that blocks sent, on any transport");
  private readonly bytes = this.counter("message_bytes_total", "Bytes of field and marker data that blocks sent");

  constructor() {
    collectDefaultMetrics({ register: this.registry, prefix: "silt_" });
    // These gauges are named like counters, which Prometheus's own checker rejects. Each has a twin by type.
    for (const kind of ["handles", "requests", "resources"])
      this.registry.removeSingleMetric(`silt_nodejs_active_${kind}_total`);
  }

  /** A value that is read when it is scraped. A name that ends in _total makes it a counter. */
  expose(name: string, help: string, read: () => number): void {
    const settings = { name: `silt_${name}`, help, registers: [this.registry] };
    if (name.endsWith("_total")) {
      new Counter({
        ...settings,
        collect(): void {
          this.reset();
          this.inc(read());
        },
      });
    } else {
      new Gauge({
        ...settings,
        collect(): void {
          this.set(read());
        },
      });
    }
  }

  exposeBroker(broker: { traffic: Traffic; isOnFallback: boolean }): void {
    const { traffic } = broker;
    this.expose("nats_on_fallback", "1 while on another server than the first listed", () =>
      Number(broker.isOnFallback),
    );
    this.expose("nats_sent_messages_total", "Frames sent to the broker", () => traffic.sentMessages);
    this.expose("nats_sent_bytes_total", "Their bytes", () => traffic.sentBytes);
    this.expose("nats_received_messages_total", "Frames received from the broker", () => traffic.receivedMessages);
    this.expose("nats_received_bytes_total", "Their bytes", () => traffic.receivedBytes);
    this.expose(
      "nats_malformed_messages_total",
      "Messages that made no sense and were ignored",
      () => traffic.malformed,
    );
  }

  count({ seconds, messages, bytes }: Work): void {
    for (const [phase, spent] of Object.entries(seconds)) this.phases.inc({ phase }, spent);
    this.messages.inc(messages);
    this.bytes.inc(bytes);
  }

  private counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name: `silt_${name}`, help, labelNames, registers: [this.registry] });
  }
}
