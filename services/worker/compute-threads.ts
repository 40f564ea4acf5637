import type { ClusterError } from "../../src/errors.js";
import type { Traffic } from "../../src/network/messaging/bus.js";
import type { Transport } from "../../src/network/messaging/transport.js";
import type { Host } from "../subdomain/subdomain.js";

/** All that a worker process knows of its threads. Each hosts a `Worker` on one of the subjects. */
export interface ComputeThreads {
  /** Reaches those subjects without the broker. */
  readonly transport: Transport;
  onFailure?: (error: ClusterError) => void;
  /** Resolves once every thread can be sent its assignment. */
  started(): Promise<void>;
  /** The time that the threads have spent working. It can be read while they are busy. */
  busyMilliseconds(): number;
  close(): Promise<void>;
}

/** The process around the threads. */
export interface ThreadHost extends Pick<Host, "onReport"> {
  /** Reaches the actors of other processes. */
  uplink?: Transport;
  /** What a thread has sent and received on a connection of its own, since it last told. */
  onTraffic?(traffic: Traffic): void;
  onWarning?(message: string): void;
}
