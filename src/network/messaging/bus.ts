import type { ClusterError } from "../../errors.js";
import type { Transport } from "./transport.js";

export interface Traffic {
  sentMessages: number;
  sentBytes: number;
  receivedMessages: number;
  receivedBytes: number;
  /** Messages that made no sense, and were ignored. */
  malformed: number;
}

export function noTraffic(): Traffic {
  return { sentMessages: 0, sentBytes: 0, receivedMessages: 0, receivedBytes: 0, malformed: 0 };
}

export function addTraffic(total: Traffic, part: Traffic): void {
  for (const key of Object.keys(total) as (keyof Traffic)[]) total[key] += part[key];
}

export interface Schema<Value> {
  safeParse(value: unknown): { data?: Value };
}

/** All that a coordinator or a worker knows of the broker: the actors' transport, and broadcasts beside it. */
export interface Bus extends Transport {
  readonly isConnected: boolean;
  /** Counts the actors' messages, and no broadcast but a malformed one. */
  readonly traffic: Traffic;
  /** Sends a small value to every process of the pool that hears the topic. It may be lost. */
  broadcast(topic: string, value: unknown): void;
  /** Passes on the broadcasts that fit the schema. */
  hear<Value>(topic: string, schema: Schema<Value>, receive: (value: Value) => void): void;
  /** Resolves when the broker is of no more use, as when it denies a subject or no longer takes the credentials. */
  failure(): Promise<ClusterError>;
  close(): Promise<void>;
}
