import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeEnvelope, encodeEnvelope } from "../../src/network/messaging/nats/codec.js";
import { KEPT_SWEEPS, Reassembly } from "../../src/network/messaging/nats/reassembly.js";
import { connectBroker, envelopeOf, inboxOf, SERVERS } from "../support/brokers.js";
import { until } from "../support/cli.js";
import { startNats } from "../support/nats-server.js";

test("every number keeps its bits on the wire, the sign of zero too", () => {
  const number = fc.oneof(fc.double(), fc.integer(), fc.constant(-0));
  const array = fc.array(number).map((values) => Float64Array.from(values));
  const nested = fc.record({ number, list: fc.array(fc.array(number)), array, absent: fc.constant(undefined) });
  fc.assert(
    fc.property(
      fc.oneof(
        number,
        array,
        nested.map((record) => ({ ...record })),
      ),
      (body) => {
        expect(decodeEnvelope(...encodeEnvelope(envelopeOf(body)))).toEqual(envelopeOf(body));
      },
    ),
    { seed: 1 },
  );
});

test("messages whose senders have gone do not keep the window shut, and are given up in the end", () => {
  const asked = [];
  const reassembly = new Reassembly((sender) => asked.push(sender));
  const bytes = new Uint8Array(2 ** 20);
  const frameAt = (index) => ({
    id: 0,
    headBytes: 0,
    totalBytes: 3 * bytes.length,
    offset: index * bytes.length,
    bytes,
  });
  for (const sender of ["a", "b", "c", "d", "alive"]) reassembly.accept("subject", sender, frameAt(0));
  expect(asked).toEqual(["a", "b", "c", "d"]);
  reassembly.sweep();
  reassembly.sweep();
  expect(asked.at(-1)).toBe("alive");
  const rest = (sender) => [1, 2].map((index) => reassembly.accept("subject", sender, frameAt(index))?.length);
  expect([rest("alive"), rest("a")]).toEqual([
    [undefined, 3 * bytes.length],
    [undefined, 3 * bytes.length],
  ]);
  for (let sweep = 0; sweep < KEPT_SWEEPS; sweep++) reassembly.sweep();
  expect(rest("b")).toEqual([undefined, undefined]);
});

describe.each(SERVERS)("on %s", (_, binaryOf) => {
  test("messages of any length are split to a small max_payload", async () => {
    const nats = await startNats({ binary: binaryOf(), configuration: "max_payload: 1024" });
    const [sender, receiver] = [await connectBroker(nats.url), await connectBroker(nats.url)];
    const arrived = await inboxOf(receiver);
    // The lengths around 115 end at, just before and just after the end of the first frame.
    const lengths = [0, 1, ...Array.from({ length: 30 }, (_, index) => 100 + index), 300_000];
    const bodies = () => [
      ...lengths.map((length) => Float64Array.from({ length }, (_, index) => Math.sin(index))),
      ...Array.from({ length: 40 }, (_, index) => ({ text: "x".repeat(900 + index) })),
    ];
    for (const [index, body] of bodies().entries()) sender.send("receiver", envelopeOf(body, `${index}`));
    await until(() => arrived.length === lengths.length + 40);
    const plain = (body) => body.text ?? Buffer.from(body.buffer, 0, body.byteLength).toString("base64");
    arrived.sort((first, second) => first.from - second.from);
    expect(arrived.map(({ body }) => plain(body))).toEqual(bodies().map(plain));
    expect(nats.log()).not.toMatch(/maximum payload/i);
  });
});
