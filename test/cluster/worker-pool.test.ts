import { expect, onTestFinished, test } from "vitest";
import { WorkerPool } from "../../services/cluster/worker-pool.js";
import { MOST_RETRIES } from "../../services/coordinator/run-supervisor.js";
import { noTraffic } from "../../src/network/messaging/bus.js";
import { reportFailure } from "../../src/network/messaging/calls.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import { buildVersion } from "../../src/version.js";
import { connectBroker } from "../support/brokers.js";
import { until } from "../support/cli.js";
import { startCluster } from "../support/cluster.js";
import { startNats } from "../support/nats-server.js";

function heartbeatOf(worker, run) {
  return { worker, version: buildVersion(), threads: 1, bytes: 1e10, run, leaving: false, activity: 0 };
}

test("a failure that comes back every time is retried a bounded number of times", async () => {
  const cluster = await startCluster(onTestFinished);
  // A worker that speaks the protocol, but cannot make a block.
  const broker = await connectBroker(cluster.nats.url);
  broker.hear("lease", { safeParse: (data) => ({ data }) }, ({ run, claims, settled }) =>
    broker.broadcast("heartbeat", heartbeatOf("broken", settled || claims.length > 0 ? run : null)),
  );
  broker.listen("worker.broken.0", ({ run, epoch }) =>
    reportFailure(new Mailbox(broker, { run, epoch }, "block-0"), new RangeError("out of memory")),
  );
  const { status, stderr } = await cluster.run(1).ended;
  expect(stderr.match(/Rolling back/g)).toHaveLength(MOST_RETRIES);
  expect(stderr).toMatch(/block-0 failed: out of memory.* recoveries in a row got no further/);
  expect(status).toBe(4);
});

test("free workers are left to a run that waits for them, unless it is of another version", async () => {
  const { url } = await startNats();
  const others = await connectBroker(url);
  const crew = new WorkerPool(await connectBroker(url), { workers: 1, waitSeconds: 1 });
  onTestFinished(() => crew.close());
  let version = "9.9.9";
  const timer = setInterval(() => {
    others.broadcast("lease", { run: "rival", version, claims: [], waiting: true });
    others.broadcast("heartbeat", heartbeatOf("serving", crew.run));
    others.broadcast("heartbeat", heartbeatOf("free", null));
  }, 20);
  onTestFinished(() => clearInterval(timer));
  await crew.gather(() => false);
  expect([...crew.place(2, { lose() {}, isWaiting: () => false }).keys()]).toEqual(["worker.serving.0"]);
  await until(() => crew.change === "joining");
  version = buildVersion();
  await until(() => crew.change === undefined);
});

test("a lease names its workers only until exactly they serve the run", async () => {
  const [leases, hearers] = [[], {}];
  const bus = {
    traffic: noTraffic(),
    broadcast: (_, lease) => leases.push(lease),
    hear: (topic, _, receive) => Object.assign(hearers, { [topic]: receive }),
    failure: () => new Promise(() => {}),
    close() {},
  };
  const pool = new WorkerPool(bus, { workers: 2, waitSeconds: 1 });
  const nextLease = () => {
    leases.length = 0;
    return until(() => leases[0]);
  };
  const beat = (run, ...workers) => workers.map((worker) => hearers.heartbeat(heartbeatOf(worker, run)));
  beat(null, "a", "b");
  const gathering = pool.gather(() => false);
  beat(pool.run, "a");
  expect(await nextLease()).toMatchObject({ claims: ["a", "b"], settled: false });
  beat(pool.run, "b");
  await gathering;
  expect(await nextLease()).toMatchObject({ claims: [], settled: true });
  beat(pool.run, "woken");
  expect(await nextLease()).toMatchObject({ claims: ["a", "b"], settled: false });
  await pool.close();
  expect(leases.at(-1)).toMatchObject({ claims: [], settled: false });
});
