import { expect, test } from "vitest";
import { steadyValue } from "../../bench/methods/accuracy.js";
import { MARKERS, markdownTable, withTable } from "../../bench/methods/markdown.js";
import { lowestStable, oscillates } from "../../bench/methods/stability.js";

const sampled = (count, value) => Array.from({ length: count }, (_, index) => value(index));

test.each([-0.2, -0.08, -0.01, -0.001, 0, 0.001, 0.003, 0.006, 0.02, 0.1])(
  "an approach from %d away is extrapolated to 0.05%, before it is over",
  (gap) => {
    const signalTo = (end) => {
      const times = sampled(100 * end + 1, (step) => step / 100);
      return { times, values: times.map((time) => 1 + gap * Math.exp(-0.75 * time) + 0.08 * Math.exp(-4 * time)) };
    };
    const steady = sampled(16, (look) => steadyValue(signalTo((look + 1) / 4), 0.25)).find(
      (value) => value !== undefined,
    );
    expect(Math.abs(steady - 1)).toBeLessThan(5e-4);
  },
);

test.each([
  ["the ripple of crossing cells", (step) => 0.02 * Math.sin((2 * Math.PI * step) / 5), false],
  ["ringing that dies out", (step) => 0.5 * (-0.9) ** step, false],
  ["ringing that lasts", (step) => 0.01 * (-1) ** step, true],
  ["ringing that is small but grows", (step) => 1e-6 * (-1.06) ** step, true],
])("%s is told apart", (_, disturbance, expected) => {
  expect(oscillates([sampled(129, (step) => Math.tanh(step / 30) + disturbance(step))])).toBe(expected);
});

test("the lowest stable ratio names the rungs above it that failed", () => {
  expect(lowestStable(["stable", "stable", "oscillates", "diverged"])).toBe("2");
  expect(lowestStable(["stable", "refused", "stable", "refused", "refused"])).toBe("1.5, but not 2");
});

test("the table replaces only what is between the markers", () => {
  const table = markdownTable([
    ["a", "b"],
    ["long", "c"],
  ]);
  expect(withTable(`Before\n${MARKERS.join("\nold\n")}\nAfter`, table, "page")).toBe(
    `Before\n${MARKERS[0]}\n\n| a    | b |\n| ---- | - |\n| long | c |\n\n${MARKERS[1]}\nAfter`,
  );
  expect(() => withTable("Nothing", table, "page")).toThrow(/page has no place/);
});
