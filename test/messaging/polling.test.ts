import { expect, onTestFinished, test, vi } from "vitest";
import { Polling } from "../../src/network/messaging/polling.js";

test("polls that find nothing become rare, and those that find something common again", () => {
  let now = 0;
  const turns = [];
  vi.stubGlobal("setImmediate", (turn) => turns.push(turn));
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => void vi.unstubAllGlobals());
  onTestFinished(() => clock.mockRestore());
  const polling = new Polling();
  /** Sends messages with this many milliseconds of waiting after each, and counts the waits that begin with a poll. */
  const pollsIn = (count, wait) =>
    Array.from({ length: count }).filter(() => {
      polling.prolong();
      const isPolling = turns.length > 0;
      for (const end = now + wait; now < end; now += 1 / 16) turns.pop()?.();
      return isPolling;
    }).length;
  expect(pollsIn(10, 1 / 8)).toBe(10);
  expect(pollsIn(640, 1)).toBeLessThan(20);
  expect(turns).toEqual([]);
  pollsIn(70, 1 / 8);
  expect(pollsIn(10, 1 / 8)).toBe(10);
});
