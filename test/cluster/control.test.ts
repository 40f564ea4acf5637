import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { credentials, Metadata, makeGenericClientConstructor, status } from "@grpc/grpc-js";
import { service as healthService } from "grpc-health-check";
import { expect, onTestFinished, test } from "vitest";
import { readSeries } from "../../src/index.js";
import { Control } from "../../src/network/control/client.js";
import { isLoopback } from "../../src/network/control/endpoint.js";
import { ControlServiceClient } from "../../src/network/control/generated/silt/v1/control.js";
import { serveControl } from "../../src/network/control/server.js";
import { packagePath } from "../../src/package-path.js";
import { until } from "../support/cli.js";
import { startCluster } from "../support/cluster.js";
import { writeCertificates } from "../support/credentials.js";
import { expectUndisturbed, openSite } from "../support/site.js";

const TOKEN = "open-sesame";
const ENDLESS = ["--set", "time.steps=1000000"];
const METRICS = ["--metrics", "127.0.0.1:0"];

function clientOf(Client, address) {
  const client = new Client(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  onTestFinished(() => client.close());
  return client;
}

async function probesOf(service) {
  const [, origin] = await service.says(/(http:[^"]*)\/metrics/);
  return {
    statuses: () =>
      Promise.all(["healthz", "readyz", "other"].map(async (path) => (await fetch(`${origin}/${path}`)).status)),
    async scrape() {
      const lines = (await (await fetch(`${origin}/metrics`)).text()).split("\n").filter((line) => /^\w/.test(line));
      return Object.fromEntries(
        lines.map((line) => [line.slice(0, line.lastIndexOf(" ")), Number(line.split(" ").at(-1))]),
      );
    },
  };
}

test("a cluster run is watched and steered by gRPC, the commands and metrics, and keeps its bits", async () => {
  const cluster = await startCluster(onTestFinished);
  const [worker] = await cluster.hire({ isHidden: true, parameters: METRICS });
  const env = { SILT_GRPC_TOKEN: TOKEN };
  const run = cluster.run(1, [...ENDLESS, "--grpc", "0", ...METRICS], { env });
  const [, address] = await run.says(/control API is at (127\.0\.0\.1:\d+)/);
  const [runProbes, workerProbes] = [await probesOf(run), await probesOf(worker)];
  const client = clientOf(ControlServiceClient, address);
  const bearer = (token) => Metadata.fromHttp2Headers({ authorization: `Bearer ${token}` });
  const call = (method, request = {}, metadata = bearer(TOKEN)) =>
    promisify(client[method]).call(client, request, metadata);
  const command = async (...words) => {
    const { stdout, ...ending } = await cluster.silt([...words, "--grpc", address], { env }).ended;
    expect(ending.status, ending.log).toBe(0);
    return words.includes("--json") ? JSON.parse(stdout) : stdout;
  };

  // Before there is a worker: alive but not ready, and closed to all but probes.
  const health = clientOf(makeGenericClientConstructor(healthService, "Health"), address);
  for (const service of ["", "silt.v1.ControlService"])
    expect(await promisify(health.check).call(health, { service })).toEqual({ status: "SERVING" });
  for (const metadata of [new Metadata(), bearer("wrong")]) {
    const refusal = { code: status.UNAUTHENTICATED };
    for (const method of ["getStatus", "getParticles", "pause", "resume", "checkpoint", "stop"])
      await expect(call(method, { firstId: 0, limit: 0 }, metadata)).rejects.toMatchObject(refusal);
    await expect(client.watchProgress({ intervalSeconds: 0 }, metadata).toArray()).rejects.toMatchObject(refusal);
  }
  expect(await command("pause", "--json")).toMatchObject({ state: "waiting", workers: 0 });
  expect([await runProbes.statuses(), await workerProbes.statuses()]).toEqual([
    [200, 503, 404],
    [200, 200, 404],
  ]);

  const streamed = [];
  const stream = client.watchProgress({ intervalSeconds: 0 }, bearer(TOKEN)).on("data", (each) => streamed.push(each));
  const streamEnded = new Promise((resolve, reject) => stream.on("end", resolve).on("error", reject));
  const watcher = cluster.silt(["status", "--watch", "--json", "--grpc", address], { env });
  await watcher.says(/waiting/);
  worker.isHidden = false;
  await until(() => streamed.at(-1).state === "paused");

  // The particles are those of the output, in pages.
  const first = await call("getParticles", { firstId: 0, limit: 20 });
  const second = await call("getParticles", { firstId: first.nextId, limit: 0 });
  const table = readSeries(join(run.out, "particles.csv"));
  expect([first.step, first.nextId, second.nextId]).toEqual([0, 20, undefined]);
  expect(
    [...first.particles, ...second.particles].map(({ id, diameter, position }) => [id, diameter, position[2]]),
  ).toEqual([...table.id].map((id) => [id, table.diameter[id], table.z[id]]));

  const pausing = until(() => streamed.at(-1).step >= 12).then(() => call("pause"));
  await command("resume");
  const { step, state } = await pausing;
  expect(state).toBe("paused");
  expect(await command("checkpoint", "--json")).toMatchObject({ step, checkpointStep: step, blocks: [1, 2, 2] });
  expect(Number(/\d+/.exec(readdirSync(join(run.out, "checkpoints")).at(-1)))).toBe(step);
  expect(await command("status")).toMatch(new RegExp(`State +paused\nStep +${step}\n[^]*Workers +1\n`));

  const [ofRun, ofWorker] = [await runProbes.scrape(), await workerProbes.scrape()];
  expect(ofRun).toMatchObject({
    silt_step: step,
    silt_steps_total: step,
    silt_paused: 1,
    silt_particles: 21,
    silt_live_workers: 1,
    silt_recoveries_total: 0,
  });
  expect(ofWorker).toMatchObject({ silt_worker_step: step, silt_worker_serving: 1 });
  for (const name of ["simulated_time", "cfl", "max_divergence", "checkpoint_age_seconds", "registry_seconds_total"])
    expect(ofRun[`silt_${name}`], name).toBeGreaterThan(0);
  for (const name of [
    'phase_seconds_total{phase="waiting"}',
    "messages_total",
    "message_bytes_total",
    "nats_sent_bytes_total",
  ])
    expect(Math.min(ofRun[`silt_${name}`], ofWorker[`silt_${name}`]), name).toBeGreaterThan(0);
  const manual = readFileSync(packagePath("docs", "control.md"), "utf8");
  const names = Object.keys({ ...ofRun, ...ofWorker }).map((name) => name.split("{")[0]);
  expect(names.filter((name) => !/^silt_(process|nodejs)_/.test(name) && !manual.includes(`\`${name}\``))).toEqual([]);
  expect(await runProbes.statuses()).toEqual([200, 200, 404]);

  expect(await command("stop", "--json")).toMatchObject({ state: "stopped", step });
  const log = await expectUndisturbed(expect, run, { steps: step });
  await streamEnded;
  expect(new Set(streamed.map((each) => each.step)).size).toBe(step + 1);
  expect(streamed.at(-1)).toMatchObject({ state: "stopped", step });
  const watched = await watcher.ended;
  expect([watched.status, JSON.parse(watched.stdout.trim().split("\n").at(-1)).state]).toEqual([0, "stopped"]);

  const entries = `${log}${worker.output.log}`
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  for (const entry of entries)
    expect(Object.keys(entry)).toEqual(expect.arrayContaining(["level", "time", "pid", "msg"]));
  expect(entries).toContainEqual(expect.objectContaining({ level: "info", step: 1, dt: expect.any(Number) }));
  expect(run.output.stderr).toMatch(/^\{"level":"warn"/);
  expect(log).not.toContain(TOKEN);

  await cluster.nats.kill();
  await worker.says(/Lost the connection/);
  expect(await workerProbes.statuses()).toEqual([200, 503, 404]);
});

test("with --grpc-ca, only a client with a certificate from that authority is heard", async () => {
  const site = openSite(onTestFinished);
  const [{ ca, server, client }, rival] = ["authority", "rival"].map((name) => writeCertificates(site.write, name));
  const flagsOf = ({ cert, key }) => ["--grpc-ca", ca, "--grpc-cert", cert, "--grpc-key", key];
  const run = site.run([...ENDLESS, "--threads", "1", "--grpc", "127.0.0.1:0", "--log", "plain", ...flagsOf(server)]);
  const [, port] = await run.says(/^The control API is at 127\.0\.0\.1:(\d+)$/m);
  const order = (name, files) => {
    const security = Object.entries(files).map(([kind, path]) => [kind, readFileSync(path, "utf8")]);
    const control = new Control({ host: "127.0.0.1", port }, Object.fromEntries(security));
    return control.order(name).finally(() => control.close());
  };
  await run.says(/step 1 /);
  expect(await order("pause", { ca, ...client })).toMatchObject({ state: "paused" });
  for (const files of [{}, { ca }, { ca, ...rival.client }, { ca: rival.ca, ...client }])
    await expect(order("stop", files)).rejects.toThrow(/Cannot reach a run/);
  expect(await site.silt(["stop", "--grpc", port, ...flagsOf(client)]).ended).toMatchObject({ status: 0, stderr: "" });
  expect([(await run.ended).status, run.summary().status]).toEqual([0, "stopped"]);
});

test("a server's certificate must be for the address that was dialled", async () => {
  const files = writeCertificates((_, text) => text);
  const host = "127.0.0.2";
  const server = await serveControl({ host, port: 0 }, files.server, {});
  onTestFinished(() => server.close());
  const control = new Control({ host, port: server.address.split(":")[1] }, { ca: files.ca });
  onTestFinished(() => control.close());
  await expect(control.order("getStatus")).rejects.toThrow(/127.0.0.2 is not in the cert's list/);
});

test("an address beyond loopback is refused without a token or client certificates, before anything is bound", async () => {
  const run = openSite(onTestFinished).run(["--grpc", "0.0.0.0:0"]);
  expect(await run.ended).toMatchObject({ status: 2, stderr: expect.stringContaining("is not a loopback address") });
  expect(existsSync(run.out)).toBe(false);
  const hosts = ["localhost", "127.0.0.1", "127.3.2.1", "::1", "0.0.0.0", "::", "128.0.0.1", "127.0.0.1.example"];
  expect(hosts.filter((host) => isLoopback({ host, port: 0 }))).toEqual(hosts.slice(0, 4));
});
