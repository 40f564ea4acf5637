// The broker and the wires. Every message is encoded, so no two processes share an object.
import { noTraffic } from "../../src/network/messaging/bus.js";
import { decodeEnvelope, encodeEnvelope, packValue, unpackValue } from "../../src/network/messaging/nats/codec.js";

export class Network {
  subscriptions = new Map();
  /** The longest that a message takes, in milliseconds, and the share of them that come twice. These must do no harm. */
  latency = 0.1;
  repeats = 0;
  /** Faults, each a function of the sending and the receiving process. It gives a message's further delay. */
  troubles = new Set();
  isDown = false;
  restarts = 0;
  /** By link: when its latest broadcast arrives, and the number of the latest message to have arrived. */
  links = new Map();
  sent = 0;

  constructor(scheduler) {
    this.scheduler = scheduler;
  }

  /** A `Bus` for the process that is running. */
  connect() {
    const network = this;
    const traffic = noTraffic();
    const endings = [];
    const subscribe = (subject, receive) => {
      const subscription = { process: this.scheduler.current, receive };
      if (!this.subscriptions.has(subject)) this.subscriptions.set(subject, new Set());
      const all = this.subscriptions.get(subject).add(subscription);
      endings.push(() => all.delete(subscription));
      return endings.at(-1);
    };
    return {
      traffic,
      get isConnected() {
        return !network.isDown;
      },
      send: (subject, envelope) => {
        const parts = encodeEnvelope(envelope).map((part) => Buffer.from(part));
        this.scheduler.trace(subject, parts[0]);
        this.publish(subject, parts, false);
      },
      listen: (subject, receive) =>
        subscribe(subject, (parts) => {
          traffic.receivedMessages++;
          receive(decodeEnvelope(...parts));
        }),
      broadcast: (topic, value) => {
        this.scheduler.trace(topic);
        this.publish(topic, Buffer.from(packValue(value)), true);
      },
      hear: (topic, schema, receive) => subscribe(topic, (bytes) => receive(schema.parse(unpackValue(bytes)))),
      failure: () => new Promise(() => {}),
      close: async () => {
        for (const end of endings) end();
      },
    };
  }

  publish(subject, data, isBroadcast) {
    const { scheduler } = this;
    if (scheduler.current.isDead || this.isDown) return;
    for (const subscription of this.subscriptions.get(subject) ?? []) {
      if (subscription.process.isDead) continue;
      this.carry(subject, subscription, data, isBroadcast);
      if (isBroadcast || !scheduler.random.chance(this.repeats)) continue;
      scheduler.count("a repeated message");
      this.carry(subject, subscription, data, isBroadcast);
    }
  }

  carry(subject, subscription, data, isBroadcast) {
    const { scheduler, restarts } = this;
    const [from, to] = [scheduler.current, subscription.process];
    const name = `${from.name} ${to.name}`;
    if (!this.links.has(name)) this.links.set(name, { broadcastAt: 0, arrived: 0 });
    const link = this.links.get(name);
    let delay = scheduler.random.scale(0.01, this.latency);
    // Broadcasts have no sequence numbers, so only a fault puts them out of order.
    if (isBroadcast) {
      link.broadcastAt = Math.max(link.broadcastAt + 1e-6, scheduler.now + delay);
      delay = link.broadcastAt - scheduler.now;
    }
    for (const trouble of this.troubles) delay += trouble(from, to);
    if (delay === Number.POSITIVE_INFINITY) return scheduler.count("a lost message");
    const number = ++this.sent;
    const arrive = () => {
      if (restarts !== this.restarts || !this.subscriptions.get(subject).has(subscription)) return;
      if (number < link.arrived) scheduler.count("an overtaken message");
      link.arrived = Math.max(link.arrived, number);
      scheduler.trace(number);
      subscription.receive(data);
    };
    scheduler.after(delay, arrive, to);
  }
}
