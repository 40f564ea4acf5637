import { onTestFinished } from "vitest";
import { Broker } from "../../src/network/messaging/nats/broker.js";
import { until } from "./cli.js";
import { fetchedServer } from "./nats-server.js";

/** What a test of the wire runs on. */
export const SERVERS = [
  ["the machine's server", () => undefined],
  ["nats-server 2.14", fetchedServer],
];

/** Silt's own connection to a server, which ends with the test. */
export async function connectBroker(url, options = {}, warn = () => {}) {
  const broker = await Broker.connect({ url, ...options }, "default", {
    seconds: 0,
    isCancelled: () => false,
    warn,
  });
  onTestFinished(() => broker.close());
  return broker;
}

export function envelopeOf(body, from = "sender") {
  return { run: "run", epoch: 0, step: 1, stage: 2, phase: "data", from, sequence: 0, body };
}

/** Resolves with a list that fills with what arrives, once the server knows of the subscription. */
export async function inboxOf(broker) {
  const arrived = [];
  broker.listen("receiver", (envelope) => arrived.push(envelope));
  await introduce(broker, arrived);
  return arrived;
}

/** Resolves once the sender's messages to the receiver's inbox leave without waiting for an answer. */
export async function introduce(sender, arrived) {
  sender.send("receiver", envelopeOf(null));
  await until(() => arrived.pop());
}
