import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../src/errors.js";
import { volumeOf } from "../../src/grid/box.js";
import { Layout } from "../../src/grid/layout.js";
import { noTraffic, type Traffic } from "../../src/network/messaging/bus.js";
import { Broker, type BrokerOptions } from "../../src/network/messaging/nats/broker.js";
import type { Transport } from "../../src/network/messaging/transport.js";
import type { Assignment } from "../protocol.js";

/** Where a worker's threads may open connections of their own. */
export interface BrokerAccess {
  options: BrokerOptions;
  cluster: string;
}

export type ConnectionNews = { traffic: Traffic } | { warning: string } | { failure: string };

/**
 * A thread reads nothing while it computes, and a server drops a client that has kept it waiting for 10 s. With more
 * cells than this the hop through the main thread is a negligible part of a step, and its messages move meanwhile.
 */
const MOST_CELLS = 3_000_000;
/** A thread that has once computed for this long without a break comes too near that limit, whatever its cells. */
const LONGEST_BREAK_MILLISECONDS = 5000;
/** Well within the time after which a run takes a message for lost. */
const DIAL_MILLISECONDS = 2000;
const WATCH_MILLISECONDS = 250;

function cellsOf({ setup, blocks }: Assignment): number {
  const layout = new Layout(setup.domain, setup.layout, setup.cuts);
  return blocks.reduce((cells, block) => cells + volumeOf(layout.boxOf(block)), 0);
}

/** A compute thread's own connection to the broker, which it holds while it serves a run. */
export class OwnConnection {
  private broker?: Broker;
  private dial?: Promise<void>;
  private watch?: NodeJS.Timeout;
  private hasLongBreaks = false;
  /** Rises with each dismissal, which cancels a dial. */
  private dismissals = 0;

  constructor(
    private readonly access: BrokerAccess,
    private readonly tell: (news: ConnectionNews) => void,
  ) {}

  /** The transport for an epoch's blocks, or nothing if they had better go through the main thread. */
  async transportFor(assignment?: Assignment): Promise<Transport | undefined> {
    if (!assignment) return this.hangUp();
    const cells = cellsOf(assignment);
    if (cells === 0 || cells > MOST_CELLS || this.hasLongBreaks) return undefined;
    this.dial ??= this.connect();
    await Promise.race([this.dial, sleep(DIAL_MILLISECONDS)]);
    return this.broker?.isConnected ? this.broker : undefined;
  }

  /** Tells what has been sent and received since the last time. */
  private tellTraffic(): void {
    const traffic = this.broker?.traffic;
    if (!traffic || !Object.values(traffic).some((count) => count > 0)) return;
    this.tell({ traffic: { ...traffic } });
    Object.assign(traffic, noTraffic());
  }

  private async connect(): Promise<void> {
    const { dismissals } = this;
    const isCancelled = (): boolean => this.dismissals !== dismissals;
    const warn = (message: string): void => this.tell({ warning: `A compute thread: ${message}` });
    try {
      const broker = await Broker.connect(this.access.options, this.access.cluster, { seconds: 0, isCancelled, warn });
      if (!broker) return;
      this.broker = broker;
      void broker.failure().then(({ message }) => this.tell({ failure: message }));
      this.startWatch();
    } catch (error) {
      if (isCancelled()) return;
      this.dial = undefined;
      this.tell({ warning: `A compute thread shares the worker's connection, which is slower. ${messageOf(error)}` });
    }
  }

  private startWatch(): void {
    let latest = performance.now();
    this.watch = setInterval(() => {
      this.hasLongBreaks ||= performance.now() - latest > LONGEST_BREAK_MILLISECONDS;
      latest = performance.now();
      this.tellTraffic();
    }, WATCH_MILLISECONDS);
  }

  private hangUp(): undefined {
    this.tellTraffic();
    clearInterval(this.watch);
    void this.broker?.close();
    this.broker = this.dial = undefined;
    this.hasLongBreaks = false;
    this.dismissals++;
  }
}
