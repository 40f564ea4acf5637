// A NATS cluster of three servers: the coordinator's, and one for each of two workers.
import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { connectBroker, envelopeOf, inboxOf, introduce, SERVERS } from "../support/brokers.js";
import { until } from "../support/cli.js";
import { atCall, atStep, during, startCluster } from "../support/cluster.js";
import { writeCertificates } from "../support/credentials.js";
import { startNats, startNatsCluster } from "../support/nats-server.js";
import { expectUndisturbed, openSite } from "../support/site.js";

describe.each(SERVERS)("on %s", (_, binaryOf) => {
  async function startRun(onFinished) {
    const cluster = await startCluster(onFinished, {
      servers: 3,
      binary: binaryOf(),
      configuration: "max_payload: 8192",
    });
    const workers = await cluster.hire({ home: 1 }, { home: 2, threads: 2 });
    return { cluster, workers, run: cluster.run(2) };
  }

  test.concurrent("a worker's server is killed in a step, and the coordinator's in a checkpoint", async (context) => {
    const { cluster, workers, run } = await startRun(context.onTestFinished);
    const [ofRun, ofWorker] = cluster.servers;
    await during(
      run,
      cluster.when(atStep(13), () => ofWorker.kill()),
    );
    // No message of the epoch's start was lost.
    context.expect(run.output.log).not.toContain("Rolling back");
    await during(
      run,
      cluster.when(atCall("readField", 30), () => ofRun.kill()),
    );
    const log = await expectUndisturbed(context.expect, run);
    for (const text of [log, workers[0].output.log])
      context.expect(text).toMatch(/Lost the connection to the broker at.*Connected to the broker again at/s);
    context.expect(log).toContain("Resumed from step 20");
  });

  test.concurrent.for([
    ["the coordinator's", 0],
    ["a worker's", 2],
  ])("%s server freezes, and wakes once the run has gone on", async ([, index], context) => {
    const { cluster, run } = await startRun(context.onTestFinished);
    await during(
      run,
      cluster.when(atStep(13), () => cluster.servers[index].signal("SIGSTOP")),
    );
    await during(
      run,
      cluster.when(atStep(25), () => cluster.servers[index].signal("SIGCONT")),
    );
    context.expect(await expectUndisturbed(context.expect, run)).toMatch(/Rolling back.*Resumed from step 10/s);
  });

  test("a process goes back to its own server in the midst of traffic, and loses nothing", async () => {
    const [own, other] = await startNatsCluster(2, { binary: binaryOf() });
    await own.kill();
    const [mover, peer] = [await connectBroker(`${own.url},${other.url}`), await connectBroker(other.url)];
    const heard = [mover, peer].map((broker, index) => {
      const numbers = new Set();
      broker.listen(`${index}`, ({ body }) => numbers.add(body));
      return numbers;
    });
    let sent = 0;
    const timer = setInterval(() => {
      peer.send("0", envelopeOf(sent));
      mover.send("1", envelopeOf(sent++));
    }, 5);
    onTestFinished(() => clearInterval(timer));
    expect(mover.isOnFallback).toBe(true);
    await own.start();
    await until(() => !mover.isOnFallback);
    // Long enough for the old connection to be closed.
    const last = sent + 800;
    await until(() => sent > last);
    clearInterval(timer);
    await until(() => heard.every(({ size }) => size === sent));
  });
});

test("a process stays away from its own server while that is in no cluster", async () => {
  const [own, other] = [await startNats({ configuration: "debug: true" }), await startNats()];
  await own.kill();
  const broker = await connectBroker(`${own.url},${other.url}`);
  await own.start();
  await until(() => /silt.*Client connection closed/.test(own.log()));
  expect(broker.isOnFallback).toBe(true);
});

test("with one URL, a process moves to an advertised server, with its login and TLS", async () => {
  const { ca, server } = writeCertificates(openSite(onTestFinished).write);
  const configuration = `authorization { token: sesame }
    tls { cert_file: "${server.cert}", key_file: "${server.key}", timeout: 30 }`;
  const [first, second] = await startNatsCluster(2, { configuration });
  const connect = ({ host, port }) =>
    connectBroker(`tls://sesame@${host}:${port}`, { tls: { ca: readFileSync(ca, "utf8") } });
  const [mover, peer] = [await connect(first), await connect(second)];
  const arrived = await inboxOf(mover);
  await introduce(peer, arrived);
  await first.kill();
  await until(() => mover.isOnFallback);
  const values = Float64Array.from({ length: 300_000 }, (_, index) => index);
  peer.send("receiver", { ...envelopeOf(values.slice()), epoch: 1 });
  expect(
    Buffer.from((await until(() => arrived[0])).body.buffer, 0, values.byteLength).equals(Buffer.from(values.buffer)),
  ).toBe(true);
});
