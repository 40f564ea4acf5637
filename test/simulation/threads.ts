import { Worker } from "../../services/worker/worker.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";

/** Two ends of a MessageChannel. Each keeps its order, but takes its own time. */
function channel(scheduler) {
  const ports = [0, 1].map((end) => {
    let arrival = 0;
    return {
      on: (_, receive) => Object.assign(ports[end], { receive }),
      postMessage(message, transfer) {
        const copy = structuredClone(message, { transfer });
        arrival = Math.max(arrival + 1e-6, scheduler.now + scheduler.random.scale(0.005, 0.2));
        scheduler.after(arrival - scheduler.now, () => ports[1 - end].receive(copy));
      },
      close() {},
    };
  });
  return ports;
}

/** `ComputeThreads` that are wired as `Threads` and thread.ts wire them. With a `connection` they pass by the main one. */
export function startThreads(scheduler, subjects, { uplink }, connection) {
  const ports = Array.from({ length: subjects.length + 1 }, () => []);
  for (const [index, own] of ports.entries()) {
    for (const other of ports.slice(index + 1)) {
      const [near, far] = channel(scheduler);
      own.push(near);
      other.push(far);
    }
  }
  const transport = new ThreadTransport(ports[0], uplink);
  const workers = subjects.map((subject, index) => {
    const own = new ThreadTransport(ports[index + 1], ports[index + 1][0]);
    const prepare = async (assignment) => own.bypassUplink(assignment && connection);
    return new Worker(own, subject, subjects.length, { prepare });
  });
  return {
    transport,
    started: () => new Promise((resolve) => scheduler.after(1, resolve)),
    // Computing takes no simulated time.
    busyMilliseconds: () => 0,
    close: async () => workers.map((worker) => worker.close()),
  };
}
