import fc from "fast-check";
import { expect, test } from "vitest";
import { StreamReader } from "../../src/network/messaging/nats/reader.js";

test("a server's stream gives the same messages and lines wherever it is cut", () => {
  const payloadOf = (length, seed) => Buffer.alloc(length, `\r\nMSG ${seed} PING\r\n`);
  const item = fc.record({
    kind: fc.constantFrom("PING", "MSG", "HMSG"),
    reply: fc.constantFrom("", "inbox"),
    length: fc.oneof(fc.nat(40), fc.nat(700_000)),
  });
  const cuts = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 300_000 })));
  fc.assert(
    fc.property(fc.array(item), cuts, (items, lengths) => {
      const [expected, taken] = [[], []];
      const parts = items.flatMap(({ kind, reply, length }, id) => {
        const [data, headers] = [payloadOf(length, id), kind === "HMSG" ? "NATS/1.0\r\n\r\n" : ""];
        expected.push(kind === "PING" ? "PING\r\n" : [id, reply, data.toString()]);
        const words = [kind, "subject", `${id}`, reply, headers && `${headers.length}`, `${headers.length + length}`];
        return kind === "PING" ? ["PING\r\n"] : [words.filter(Boolean).join(" "), "\r\n", headers, data, "\r\n"];
      });
      const reader = new StreamReader({
        onMessage: (id, reply, data) => taken.push([id, reply, data.toString()]),
        onLine: (line) => taken.push(line.toString()),
      });
      let stream = Buffer.concat(parts.map((part) => Buffer.from(part)));
      for (const length of [...lengths, stream.length]) {
        reader.write(stream.subarray(0, length));
        stream = stream.subarray(length);
      }
      expect(taken).toEqual(expected);
    }),
    { seed: 1, numRuns: 60 },
  );
});
