import type { ClusterError } from "../src/errors.js";
import type { Transport } from "../src/network/messaging/transport.js";

/** The compute threads and the memory of all workers together. */
export type Resources = { threads: number; bytes: number };

/** What a pool needs to know of the run that it serves. */
export interface PoolWatcher {
  /** The placing of the blocks no longer holds. */
  lose(error: ClusterError): void;
  /** Whether the run waits for messages and for nothing else. */
  isWaiting(): boolean;
}

/** The compute threads that a coordinator may place blocks on, and the transport that reaches them. */
export interface Pool {
  readonly run: string;
  readonly transport: Transport;
  /** Whether a run can go on after a loss. */
  readonly recovers: boolean;
  /** Worker processes that serve the run. An embedded run counts as one. */
  readonly liveWorkers: number;
  /** Why the blocks should be placed anew: a worker wants to leave, or one has come that could take some. */
  readonly change?: "leaving" | "joining";
  /** Waits until there are workers to place blocks on. `isCancelled` ends the wait early. */
  gather(isCancelled: () => boolean): Promise<Resources>;
  /** The blocks for each thread, by the subject that it listens to. They are watched until the next gather. */
  place(blocks: number, watcher: PoolWatcher): Map<string, number[]>;
  close(): Promise<void>;
}

/** Consecutive blocks share a thread, and so a process, which keeps most halos off the wire. */
export function shareBlocks(blocks: number, subjects: readonly string[]): Map<string, number[]> {
  const placement = new Map(subjects.map((subject): [string, number[]] => [subject, []]));
  for (let block = 0; block < blocks; block++)
    placement.get(subjects[Math.floor((block * subjects.length) / blocks)])?.push(block);
  return placement;
}
