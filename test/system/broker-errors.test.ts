import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { connectBroker, envelopeOf, inboxOf, introduce, SERVERS } from "../support/brokers.js";
import { until } from "../support/cli.js";
import { makeAccount } from "../support/credentials.js";
import { startProxy } from "../support/nats-proxy.js";
import { startNats } from "../support/nats-server.js";
import { expectUndisturbed, openSite } from "../support/site.js";

const loginOf = (user) => ({ env: { SILT_NATS_USER: user, SILT_NATS_PASSWORD: "secret" } });

/** A worker and a run, of which one may not publish or subscribe to some subjects. */
async function startWithDenial(onFinished, side, operation, subjects) {
  const users = ["worker", "run"].map((user) => {
    const permissions = user === side ? `, permissions: { ${operation}: { deny: "silt.default.${subjects}" } }` : "";
    return `{ user: ${user}, password: secret${permissions} }`;
  });
  const { url } = await startNats({ configuration: `authorization { users: [${users}] }`, onFinished });
  const site = openSite(onFinished);
  const run = site.run(["--nats", url, "--wait", "1"], loginOf("run"));
  if (side === "worker") await run.says(/Waiting for workers/);
  return { run, worker: site.silt(["worker", "--threads", "1", "--nats", url], loginOf("worker")) };
}

const refusalOf = (operation, subject) =>
  new RegExp(`Permissions Violation for ${operation === "publish" ? "Publish" : "Subscription"} to ${subject}`);

test.for([
  ["subscribe", "heartbeat", "heartbeat"],
  ["subscribe", "fetch.*", "fetch\\.[\\w-]+"],
  ["subscribe", "*.*.registry", "[\\w-]+\\.0\\.registry"],
  ["publish", "lease", "lease"],
  ["publish", "worker.>", "worker\\.[\\w-]+\\.0"],
  ["publish", "*.*.block-3", "[\\w-]+\\.0\\.block-3"],
])("a run that may not %s to %s ends, and names the subject", async ([operation, subjects, named], context) => {
  const { run } = await startWithDenial(context.onTestFinished, "run", operation, subjects);
  const { status, stderr } = await run.ended;
  expect(stderr.trim().split("\n").at(-1)).toMatch(refusalOf(operation, `silt\\.default\\.${named}`));
  expect(stderr).not.toContain("Rolling back");
  expect(status).toBe(4);
});

test.for([
  ["subscribe", "lease", "lease"],
  ["subscribe", "worker.>", "worker\\.[\\w-]+\\.0"],
  ["subscribe", "*.*.block-3", "[\\w-]+\\.0\\.block-3"],
  ["publish", "*.*.coordinator", "[\\w-]+\\.0\\.coordinator"],
])("a worker that may not %s to %s ends, as does its run", async ([operation, subjects, named], context) => {
  const { run, worker } = await startWithDenial(context.onTestFinished, "worker", operation, subjects);
  for (const { status, stderr } of await Promise.all([worker.ended, run.ended])) {
    expect(stderr.trim().split("\n").at(-1)).toMatch(refusalOf(operation, `silt\\.default\\.${named}`));
    expect(status).toBe(4);
  }
});

test("a worker that may not even beat ends, and names the subject", async () => {
  const { worker } = await startWithDenial(onTestFinished, "worker", "publish", "heartbeat");
  const { status, stderr } = await worker.ended;
  expect(stderr).toMatch(refusalOf("publish", "silt\\.default\\.heartbeat"));
  expect(status).toBe(4);
});

describe.each(SERVERS)("on %s", (_, binaryOf) => {
  const serverWith = (configuration) => startNats({ binary: binaryOf(), configuration });

  test("the manual's permissions are enough for a run with split messages", async () => {
    const [, permissions] = /```\w*\n(authorization[^`]*)```/.exec(
      readFileSync(packagePath("docs/cluster.md"), "utf8"),
    );
    const { url } = await serverWith(`SILT_PASSWORD: secret\nmax_payload: 2048\n${permissions}`);
    const site = openSite(onTestFinished);
    for (const _ of [1, 2]) site.silt(["worker", "--threads", "1", "--nats", url], loginOf("silt"));
    const run = site.run(["--nats", url, "--workers", "2", "--set", "time.steps=2"], loginOf("silt"));
    await expectUndisturbed(expect, run, { steps: 2 });
    const stranger = site.run(["--nats", url, "--cluster", "other"], { name: "other", ...loginOf("silt") });
    expect(await stranger.ended).toMatchObject({ status: 4, stderr: expect.stringContaining("silt.other.") });
  });

  test("a limit on subscriptions ends a run, and is named", async () => {
    const { url } = await serverWith("max_subscriptions: 2");
    const { status, stderr } = await openSite(onTestFinished).run(["--nats", url]).ended;
    expect(stderr).toMatch(/maximum subscriptions exceeded.*max_subscriptions/);
    expect(status).toBe(4);
  });

  test("a limit on a line's length is named", async () => {
    const broker = await connectBroker((await serverWith("max_control_line: 300")).url);
    broker.listen("x".repeat(10_000), () => {});
    expect((await broker.failure()).message).toMatch(/maximum control line exceeded.*max_control_line/);
  });

  test("a payload too small for a beat ends a worker, and is named", async () => {
    const { url } = await serverWith("max_payload: 64");
    const { status, stderr } = await openSite(onTestFinished).silt(["worker", "--threads", "1", "--nats", url]).ended;
    expect(stderr).toMatch(/silt\.default\.heartbeat.*max_payload of 64/);
    expect(status).toBe(4);
  });

  test("a user's own limit on the payload is kept", async () => {
    const { configuration, credentials } = makeAccount({ userLimits: { payload: 1000 } });
    const nats = await serverWith(configuration);
    const broker = await connectBroker(nats.url, { credentials });
    const arrived = await inboxOf(broker);
    broker.send("receiver", envelopeOf("x".repeat(5000)));
    expect((await until(() => arrived[0])).body).toBe("x".repeat(5000));
    expect(nats.log()).not.toMatch(/maximum payload/i);
  });

  test("a server that is full says so, and is tried again", async () => {
    const { url } = await serverWith("max_connections: 1");
    const first = await connectBroker(url);
    const worker = openSite(onTestFinished).silt(["worker", "--threads", "1", "--nats", url]);
    const [warning] = await worker.says(/Cannot connect.*: (?!TIMEOUT|it hung up).*Trying again/);
    expect(warning).toContain("maximum connections exceeded");
    await first.close();
    await worker.says(/is ready/);
  });

  test("a server with no room for a compute thread's connection carries the run all the same", async () => {
    const { url } = await serverWith("max_connections: 2");
    const site = openSite(onTestFinished);
    const worker = site.silt(["worker", "--threads", "2", "--nats", url]);
    await expectUndisturbed(expect, site.run(["--nats", url, "--set", "time.steps=2"]), { steps: 2 });
    await worker.says(/A compute thread shares the worker's connection/);
  });

  test("credentials that expire end the connection with the reason and the remedy", async () => {
    const { configuration, credentials } = makeAccount({ validSeconds: 6 });
    const broker = await connectBroker((await serverWith(configuration)).url, { credentials });
    expect((await broker.failure()).message).toMatch(/Authentication Expired.*Renew the credentials/);
  });

  test("a slow consumer that is dropped connects again", async () => {
    const nats = await serverWith("max_pending: 2MB\nwrite_deadline: 100ms");
    const proxy = await startProxy(nats, onTestFinished);
    const warnings = [];
    const receiver = await connectBroker(proxy.url, {}, (message) => warnings.push(message));
    const arrived = await inboxOf(receiver);
    const sender = await connectBroker(nats.url);
    await introduce(sender, arrived);
    proxy.stall(3000);
    for (let count = 0; count < 48; count++) sender.send("receiver", envelopeOf(new Float64Array(120_000)));
    await until(() => warnings.at(-1)?.includes("Connected to the broker again"));
    expect(nats.log()).toMatch(/slow consumer/i);
    receiver.send("receiver", envelopeOf("after"));
    await until(() => arrived.at(-1)?.body === "after");
  });
});
