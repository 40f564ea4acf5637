// A simulation: replays a trace with a core for each block and its shard, over a stated network.

import TinyQueue from "tinyqueue";
import { cached } from "../../src/cached.js";
import type { Message, Task, Trace } from "./trace.js";

/** The CPU seconds that a message costs its sender, and again its receiver, and those until it can be taken. */
export interface Hop {
  seconds: number;
  secondsPerByte: number;
  latency: number;
}

export interface Cluster {
  threadsPerWorker: number;
  /** Between the threads of a worker, and between workers. */
  threads: Hop;
  wire: Hop;
  /** Of each worker's link, in each direction. */
  bytesPerSecond: number;
}

/** The coordinator, the registry and the recorder share a core and a machine of their own. */
const CENTRE = -1;

function coreOf(actor: string): number {
  return Number(/^(?:block|shard)-(\d+)$/.exec(actor)?.[1] ?? CENTRE);
}

function workerOf(actor: string, threadsPerWorker: number): number {
  return Math.floor(coreOf(actor) / threadsPerWorker);
}

/** Bytes per step into the busiest of the servers, one beside each worker: from that worker, and from the others. */
export function busiestServerBytes({ tasks, steps }: Trace, threadsPerWorker: number): number {
  const totals = new Map<number, number>();
  for (const { actor, sends } of tasks) {
    for (const { to, bytes } of sends) {
      const ends = [workerOf(actor, threadsPerWorker), workerOf(to, threadsPerWorker)];
      if (ends[0] !== ends[1]) for (const end of ends) totals.set(end, (totals.get(end) ?? 0) + bytes);
    }
  }
  return Math.max(0, ...totals.values()) / steps;
}

/** Runs actions in order of time, and of their scheduling within one time. */
class EventQueue {
  now = 0;
  private count = 0;
  private readonly events = new TinyQueue<{ time: number; order: number; act(): void }>(
    [],
    (one, other) => one.time - other.time || one.order - other.order,
  );

  at(time: number, act: () => void): void {
    this.events.push({ time, order: this.count++, act });
  }

  run(): void {
    for (let event = this.events.pop(); event; event = this.events.pop()) {
      this.now = event.time;
      event.act();
    }
  }
}

/** Each core and each link serves one thing at a time, in the order of their coming. Returns the seconds per step. */
export function replay({ tasks, steps }: Trace, cluster: Cluster): number {
  const events = new EventQueue();
  const queues = new Map<string, { tasks: Task[]; next: number; isRunning: boolean }>();
  /** By message: what taking it costs. */
  const arrived = new Map<number, number>([[-1, 0]]);
  const freeAt = new Map<string, number>();
  let done = 0;
  for (const task of tasks)
    cached(queues, task.actor, () => ({ tasks: [], next: 0, isRunning: false })).tasks.push(task);

  /** Returns when the resource can start on it. */
  const occupy = (resource: string, seconds: number): number => {
    const start = Math.max(events.now, freeAt.get(resource) ?? 0);
    freeAt.set(resource, start + seconds);
    return start;
  };
  const hopOf = (from: string, to: string): Hop | undefined => {
    if (coreOf(from) === coreOf(to)) return undefined;
    return workerOf(from, cluster.threadsPerWorker) === workerOf(to, cluster.threadsPerWorker)
      ? cluster.threads
      : cluster.wire;
  };
  const costOf = (hop: Hop | undefined, bytes: number): number => (hop ? hop.seconds + bytes * hop.secondsPerByte : 0);
  const travel = (from: string, { id, to, bytes }: Message): void => {
    const hop = hopOf(from, to);
    const arrive = (): void => {
      arrived.set(id, costOf(hop, bytes));
      goOn(to);
    };
    if (hop !== cluster.wire) {
      events.at(events.now + (hop?.latency ?? 0), arrive);
      return;
    }
    const seconds = bytes / cluster.bytesPerSecond;
    const [out, into] = [from, to].map((actor) => workerOf(actor, cluster.threadsPerWorker));
    events.at(occupy(`out ${out}`, seconds) + hop.latency, () =>
      events.at(occupy(`in ${into}`, seconds) + seconds, arrive),
    );
  };
  const goOn = (actor: string): void => {
    const queue = queues.get(actor);
    const task = queue?.tasks[queue.next];
    if (!task || queue.isRunning || !arrived.has(task.needs)) return;
    let extra = arrived.get(task.needs) as number;
    const leaving = task.sends.map(({ to, bytes, after }) => {
      extra += costOf(hopOf(actor, to), bytes);
      return after + extra;
    });
    const start = occupy(`core ${coreOf(actor)}`, task.seconds + extra);
    queue.isRunning = true;
    for (const [index, message] of task.sends.entries())
      events.at(start + leaving[index], () => travel(actor, message));
    events.at(start + task.seconds + extra, () => {
      queue.isRunning = false;
      queue.next++;
      done++;
      goOn(actor);
    });
  };
  for (const actor of queues.keys()) goOn(actor);
  events.run();
  if (done < tasks.length) throw new Error(`The replay stood still after ${done} of ${tasks.length} tasks.`);
  return events.now / steps;
}
