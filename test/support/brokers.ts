import { onTestFinished } from "vitest";
import { Broker } from "../../src/messaging/nats/broker.js";

/** Silt's own connection to a server, which ends with the test. */
export async function connectBroker(url, options = {}) {
  const broker = await Broker.connect({ url, ...options }, "default", {
    seconds: 0,
    isCancelled: () => false,
    warn() {},
  });
  onTestFinished(() => broker.close());
  return broker;
}
