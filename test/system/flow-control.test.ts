import { describe, expect, onTestFinished, test } from "vitest";
import { connectBroker, envelopeOf, inboxOf, introduce, SERVERS } from "../support/brokers.js";
import { until } from "../support/cli.js";
import { startProxy } from "../support/nats-proxy.js";
import { startNats } from "../support/nats-server.js";

describe.each(SERVERS)("on %s", (_, binaryOf) => {
  test("200 MB from each of three senders reach a receiver that stalls, with default settings", async () => {
    const nats = await startNats({ binary: binaryOf() });
    const proxy = await startProxy(nats, onTestFinished);
    const arrived = await inboxOf(await connectBroker(proxy.url));
    const values = new Float64Array(25e6);
    for (let index = 0; index < values.length; index++) values[index] = index;
    const senders = await Promise.all([0, 1, 2].map(() => connectBroker(nats.url)));
    for (const sender of senders) await introduce(sender, arrived);
    // The server first slows the senders down, so a short stall would pass without any flow control.
    proxy.stall(3500);
    for (const sender of senders) sender.send("receiver", envelopeOf(values));
    await until(() => arrived.length === senders.length);
    for (const { body } of arrived)
      expect(Buffer.from(body.buffer, 0, body.byteLength).equals(Buffer.from(values.buffer))).toBe(true);
    expect(nats.log()).not.toMatch(/slow consumer/i);
  });
});
