import { describe, expect, test } from "vitest";
import { listedServers } from "../../src/network/messaging/nats/servers.js";
import { connectBroker, envelopeOf, SERVERS } from "../support/brokers.js";
import { silt, until } from "../support/cli.js";
import { freePort, startNats, startNatsCluster } from "../support/nats-server.js";

test("a list keeps its order, and each server its own credentials", () => {
  expect(listedServers({ url: "nats://ali:a%2Cb@one:1, token@[::1],nats://again@one:1" })).toMatchObject([
    { address: "one:1", user: "ali", password: "a,b", token: undefined, tls: undefined },
    { address: "[::1]:4222", hosts: ["::1"], user: undefined, token: "token" },
  ]);
  expect(listedServers({ url: "one,tls://two", token: "shared" })).toMatchObject([
    { token: "shared", tls: {} },
    { token: "shared", tls: {} },
  ]);
});

test.each([
  ["", "--nats is empty"],
  ["one,", "Entry 2 of --nats is empty"],
  ["one,,two", "Entry 2 of --nats is empty"],
  ["one,http://sesame", "Entry 2 of --nats is not a broker's URL"],
  ["one:99999,two", "Entry 1 of --nats is not a broker's URL"],
  ["nats://sesame:1 nats://two:2", "--nats is not a broker's URL"],
  ["sesame@one,two", "Entry 2 of --nats has no credentials"],
])("the list '%s' is refused, and not repeated", (url, message) => {
  expect(() => listedServers({ url })).toThrow(message);
  expect(() => listedServers({ url })).not.toThrow("sesame");
});

test("repeated flags make one list, in place of the environment's", async () => {
  const flags = ["--nats", "127.0.0.1:1,127.0.0.1:2", "--nats", "http://127.0.0.1:3"];
  expect(await silt(["worker", ...flags], { env: { SILT_NATS: "127.0.0.1:4" } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Entry 3 of --nats"),
  });
});

test("servers are tried in order, each with its own login, and every miss is named", async () => {
  const [first, second] = await Promise.all(
    ["one", "two"].map((token) => startNats({ configuration: `authorization { token: ${token} }` })),
  );
  const down = { port: await freePort() };
  const listOf = (...entries) => entries.map(([token, { port }]) => `${token}@127.0.0.1:${port}`).join();
  const warnings = [];
  const connect = (...entries) => connectBroker(listOf(...entries), {}, (message) => warnings.push(message));

  const broker = await connect(["one", first], ["two", second]);
  expect([broker.isOnFallback, warnings]).toEqual([false, []]);
  await connect(["none", down], ["wrong", first], ["two", second]);
  expect(warnings.pop()).toMatch(
    new RegExp(`${down.port}: CONNECTION_REFUSED; .*${first.port}: Authorization Violation\\. Using .*${second.port}`),
  );
  await expect(connect(["two", first], ["one", second])).rejects.toThrow(/; nor at .*Check the credentials/);
  await first.kill();
  await until(() => broker.isOnFallback);
});

describe.each(SERVERS)("on %s", (_, binaryOf) => {
  test("messages wait until their listener can be reached, on whichever server and in every epoch", async () => {
    const servers = await startNatsCluster(3, { binary: binaryOf(), configuration: "max_payload: 1024" });
    const sender = await connectBroker(servers[0].url);
    const bodies = () => [{ values: Float64Array.of(1) }, Float64Array.from({ length: 1000 }, (_, index) => index)];
    for (const epoch of [0, 1]) {
      const sent = bodies();
      for (const body of sent) sender.send("receiver", { ...envelopeOf(body), epoch });
      sent[0].values.fill(2);
      const receiver = await connectBroker(servers[1 + epoch].url);
      const arrived = [];
      receiver.listen("receiver", ({ body }) => arrived.push(body));
      await until(() => arrived.length === 2);
      expect(arrived).toEqual(bodies());
      await receiver.close();
    }
  });
});
