import { expect, onTestFinished, test, vi } from "vitest";
import { OwnConnection } from "../../services/worker/own-connection.js";
import { inboxOf } from "../support/brokers.js";
import { until } from "../support/cli.js";
import { freePort, startNats } from "../support/nats-server.js";

/** Of blocks with two million cells each. */
const assignmentOf = (...blocks) => ({
  setup: { domain: { dimension: 3, cells: [200, 200, 200] }, layout: [1, 1, 4] },
  blocks,
});

function connectionTo(url) {
  const news = [];
  const connection = new OwnConnection({ options: { url }, cluster: "default" }, (item) => news.push(item));
  onTestFinished(() => connection.transportFor(undefined));
  return { connection, news };
}

test("a thread has its own connection while its computations are short, and tells of its traffic", async () => {
  const { connection, news } = connectionTo((await startNats()).url);
  expect(await connection.transportFor(assignmentOf(0, 1))).toBeUndefined();
  const broker = await until(() => connection.transportFor(assignmentOf(0)));
  await inboxOf(broker);
  const total = (key) => news.reduce((sum, { traffic }) => sum + traffic[key], 0);
  await until(() => total("receivedMessages") === 1);
  expect(total("sentMessages")).toBe(1);

  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + 6000);
  onTestFinished(() => clock.mockRestore());
  await until(async () => (await connection.transportFor(assignmentOf(0))) === undefined);
  await connection.transportFor(undefined);
  expect(broker.isConnected).toBe(false);
  await until(() => connection.transportFor(assignmentOf(0)));
});

test("a thread that cannot connect says so, and leaves its messages to the main thread", async () => {
  const { connection, news } = connectionTo(`127.0.0.1:${await freePort()}`);
  expect(await connection.transportFor(assignmentOf(0))).toBeUndefined();
  expect((await until(() => news[0])).warning).toMatch(/shares the worker's connection.*CONNECTION_REFUSED/);
});
