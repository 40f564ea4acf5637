import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hypot, wholePower } from "../../src/math/arithmetic.js";
import * as elementary from "../../src/math/elementary.js";
import { checkSamePhysics } from "../../src/output/checkpoint/same-physics.js";

const within = (most) => fc.integer().map((count) => (most * count) / 2 ** 31);

function expectLastBits(value, expected) {
  if (!Number.isFinite(expected)) expect(value).toBe(expected);
  else expect(Math.abs(value - expected)).toBeLessThanOrEqual(3 * Number.EPSILON * Math.abs(expected) + 1e-320);
}

test.each(Object.entries(elementary))("%s is the engine's but for its last bits", (name, portable) => {
  const own = Math[name === "power" ? "pow" : name];
  const first = fc.oneof(within(1), within(30), within(7e5), fc.constantFrom(0, Number.NaN, Number.POSITIVE_INFINITY));
  fc.assert(
    fc.property(first, within(5), (x, y) => expectLastBits(portable(x, y), own(x, y))),
    { seed: 1, numRuns: 300 },
  );
});

test("the sine keeps its precision beside its zeros", () => {
  for (let quarter = 1; quarter < 400_000; quarter = Math.ceil(1.3 * quarter)) {
    const angle = (quarter * Math.PI) / 2;
    expectLastBits(elementary.sin(angle), Math.sin(angle));
    expectLastBits(elementary.cos(angle), Math.cos(angle));
  }
});

test("the sine of a huge angle is as good as the angle", () => {
  for (let angle = 8e5; angle < 1e15; angle *= 1.7) {
    expect(Math.abs(elementary.sin(angle) - Math.sin(angle))).toBeLessThan((Number.EPSILON / 4) * angle);
  }
});

test("sines and cosines have the bits that stored runs took their orientations from", () => {
  const angles = Array.from({ length: 2881 }, (_, index) => ((index - 1440) * Math.PI) / 720);
  const values = Float64Array.from(angles.flatMap((angle) => [elementary.sin(angle), elementary.cos(angle)]));
  // The digest is that of Math.sin and Math.cos in Node.js 20.20 on x86-64.
  expect(createHash("sha256").update(values).digest("hex").slice(0, 16)).toBe("88cde96a8045029f");
});

test("lengths and whole powers are exact where they can be", () => {
  expect([hypot(), hypot(0, 0), hypot(-3, 4), hypot(1, 2, 2, 4)]).toEqual([0, 0, 5, 5]);
  for (const scale of [2 ** 1000, 2 ** -1000]) expect(hypot(3 * scale, 4 * scale)).toBe(5 * scale);
  expect([wholePower(7, 0), wholePower(-3, 5), wholePower(0.5, 10)]).toEqual([1, -243, 1 / 1024]);
});

test("a resume allows for the last bit of a stored formula, and for nothing more", () => {
  const resume = (stored, given) => () => checkSamePhysics({ key: stored }, { key: given });
  expect(resume("0.000009999999999999999", "0.00001")).not.toThrow();
  expect(resume("[1.2599210498948732, t]", "[1.259921049894873, t]")).not.toThrow();
  for (const [stored, given] of [
    ["1", "1.000000000001"],
    ["0", "1e-300"],
    ["Infinity", "1"],
    ["[1, t]", "[1, x]"],
    ["[1, 2]", "[1, 2, 3]"],
    [undefined, "0"],
  ]) {
    expect(resume(stored, given)).toThrow("Cannot resume with changed physics: key was");
  }
});
