import fc from "fast-check";
import { expect, test } from "vitest";
import { StorageError } from "../../src/errors.js";
import { Remote, serve, supervise } from "../../src/network/messaging/calls.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";

const scope = { run: "a", epoch: 1 };

test("shuffled and repeated messages come out once and in order, and those of other epochs and runs never", async () => {
  const order = fc.shuffledSubarray([0, 0, 1, 2, 2, 3, 4, 4], { minLength: 8 });
  await fc.assert(
    fc.asyncProperty(order, async (sequences) => {
      const transport = new ThreadTransport();
      const mailbox = new Mailbox(transport, scope, "b");
      const received = [];
      mailbox.handle("data", ({ body }) => received.push(body));
      for (const sequence of sequences) {
        const envelope = { ...scope, step: 0, stage: 0, phase: "data", from: "a", sequence, body: sequence };
        for (const change of [{ epoch: 0, body: "old" }, { run: "other", body: "other" }, {}]) {
          transport.send("a.1.b", { ...envelope, ...change });
        }
      }
      expect(received).toEqual([0, 1, 2, 3, 4]);
    }),
    { seed: 4 },
  );
});

test("a message of another stage is an error, not data", async () => {
  const transport = new ThreadTransport();
  const [first, second] = ["first", "second"].map((name) => new Mailbox(transport, scope, name));
  first.stamp = { step: 3, stage: 0 };
  first.send("second", "halo", Float64Array.of(1));
  await expect(second.receiveInStage("first", "halo")).rejects.toThrow(/got halo of step 3/);
});

test("calls run one at a time, and a failure reaches the supervisor with its class", async () => {
  const transport = new ThreadTransport();
  const [coordinator, server] = ["coordinator", "server"].map((name) => new Mailbox(transport, scope, name));
  const log = [];
  supervise(coordinator);
  serve(server, {
    async note(text) {
      await new Promise((resolve) => setTimeout(resolve, text === "slow" ? 10 : 0));
      return log.push(text);
    },
    fail() {
      throw new StorageError("the disk is full");
    },
  });
  const remote = new Remote(coordinator, "server");
  remote.tell("note", "slow");
  expect(await remote.call("note", "quick")).toBe(2);
  expect(log).toEqual(["slow", "quick"]);
  await expect(remote.call("fail")).rejects.toThrow(StorageError);
});
