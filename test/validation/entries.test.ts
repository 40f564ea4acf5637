import { expect, test } from "vitest";
import { loadCase } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { harmonicOf, REDUCTIONS } from "../../src/studies/time-series.js";
import { overridesOf, readEntries } from "../../src/studies/validate/entry.js";
import { filmedRebound } from "../../src/studies/validate/measures.js";
import { judge } from "../../src/studies/validate/verdict.js";

test.each(readEntries(packagePath("validation"), []))(
  "every run of $name is a valid case, and its checks name them",
  async (entry) => {
    const runs = Object.keys(entry.runs);
    for (const run of runs)
      await expect(loadCase(entry.case, { overrides: overridesOf(entry, run) })).resolves.toBeDefined();
    for (const check of entry.checks) {
      expect(runs).toEqual(expect.arrayContaining(check.runs ?? []));
      if (check.combine) expect((check.runs ?? runs).length).toBeGreaterThan(1);
    }
  },
);

test("reductions recover the numbers of a known signal", () => {
  const times = Array.from({ length: 2001 }, (_, index) => (index + 0.3 * Math.sin(index)) / 500);
  const signal = { times, values: times.map((time) => -2 + Math.sin(6 * Math.PI * time)) };
  expect(REDUCTIONS.frequency(signal)).toBeCloseTo(3, 4);
  expect(REDUCTIONS.mean(signal)).toBeCloseTo(-2, 4);
  expect(REDUCTIONS.peak(signal)).toBeCloseTo(3, 3);
  expect(REDUCTIONS.roughness({ times: [0, 1, 3, 4], values: [0, 1, 3, 4] })).toBeCloseTo(0, 15);
  expect(REDUCTIONS.roughness({ times: [0, 1, 2], values: [1, 2, 1] })).toBe(0.5);
});

test("a ripple is told from a drift, and a load's harmonics from means over uneven steps", () => {
  const times = Array.from({ length: 801 }, (_, index) => (index + 0.3 * Math.sin(index)) / 100);
  const drifting = times.map((time) => 10 + (time - 4) * (1 + 0.001 * time) + 0.1 * Math.cos(10 * Math.PI * time));
  expect(REDUCTIONS.ripple({ times, values: drifting })).toBeCloseTo(0.02, 3);
  const impulse = (time) => (3 * Math.sin(Math.PI * time) + 0.2 * Math.cos(Math.PI * time)) / Math.PI + time;
  const values = times.map((time, at) => (impulse(time) - impulse(times[at - 1])) / (time - times[at - 1]));
  expect(harmonicOf({ times, values }, "cosine", 2, 3)).toBeCloseTo(3, 4);
  expect(harmonicOf({ times, values }, "sine", 2, 3)).toBeCloseTo(-0.2, 3);
  expect(harmonicOf({ times, values }, "sine", 2, 5)).toBeNaN();
});

test("a filmed rebound is read one frame to each side of the impact", () => {
  const times = [0, 0.9, 1.2, 3];
  expect(filmedRebound({ times, values: [-2.9, -2, 1, 0.1] }, 1)).toBeCloseTo(0.55 / 2.8, 12);
  expect(filmedRebound({ times, values: [-2, -2, 1, -5] }, 1)).toBe(0);
  expect(filmedRebound({ times, values: [-2, -2, -1, -0.1] }, 1)).toBe(0);
  expect(filmedRebound({ times, values: [-2, -2, 1, 1] }, 0.5)).toBeNaN();
});

test.each([{ relative: 0.1 }, { absolute: 0.2 }, { atLeast: 1.8, atMost: 2.2 }])(
  "%j passes what is near and fails the rest",
  (tolerance) => {
    const passes = (value) => judge({ reference: 2, tolerance }, [value]).passed;
    expect([2.1, 1.9, 2.3, 1.7, Number.NaN].map(passes)).toEqual([true, true, false, false, false]);
  },
);

test("an order is the fitted power", () => {
  expect(
    judge({ reference: 2, tolerance: { atLeast: 1.9 }, combine: { order: [4, 2, 1] } }, [48, 12, 3]).result,
  ).toBeCloseTo(2, 12);
});
