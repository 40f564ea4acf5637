import { describe, expect, test } from "vitest";
import { channel3d, stream2d } from "../support/cases.js";
import { fingerprint } from "../support/folders.js";
import { expectAgreement, simulate } from "../support/simulate.js";

describe.each([
  [
    "3D",
    channel3d,
    [
      [1, 1, 6],
      [2, 3, 2],
      [6, 5, 1],
    ],
  ],
  [
    "2D",
    stream2d,
    [
      [1, 7],
      [3, 2],
      [11, 7],
    ],
  ],
])("in %s", (_, document, layouts) => {
  const [, blocks] = layouts;

  test("threads and output do not change a bit", async () => {
    const one = await simulate(document, { blocks });
    const two = await simulate(document, { blocks, threads: 2 });
    expect(fingerprint(two.out)).toEqual(fingerprint(one.out));
    const silent = await simulate(
      { ...document, output: { series: false, fields: false }, checkpoint: false },
      { blocks },
    );
    const output = { ...document.output, series: { everySteps: 1 }, fields: { everySteps: 2 } };
    const busy = await simulate({ ...document, output, checkpoint: { everySteps: 7 } }, { blocks });
    expect([silent.summary.stateHash, busy.summary.stateHash]).toEqual([one.summary.stateHash, one.summary.stateHash]);
  });

  test("layouts agree over 50 steps", async () => {
    const set = ["time.steps=50"];
    const whole = await simulate(document, { set });
    for (const layout of layouts) expectAgreement(whole, await simulate(document, { set, blocks: layout }), 1e-9);
  });

  test("a resumed run equals one long run, and agrees with it on another layout", async () => {
    const long = await simulate(document, { blocks });
    const { out, summary } = await simulate(document, { blocks, set: ["time.steps=20"] });
    expect(summary.stateHash).not.toBe(long.summary.stateHash);
    // The second resume has nothing left to do.
    for (const _ of [1, 2]) {
      await simulate(document, { blocks, out, mode: "resume" });
      expect(fingerprint(out)).toEqual(fingerprint(long.out));
    }
    const other = await simulate(document, { blocks, set: ["time.steps=20"] });
    const reloaded = await simulate(document, { out: other.out, mode: "resume", set: ["time.steps=20"] });
    expect(reloaded.summary.stateHash).toBe(summary.stateHash);
    expectAgreement(long, await simulate(document, { blocks: layouts[0], out: other.out, mode: "resume" }), 1e-9);
  });
});

test.each([
  [1e-7, 1e-9, 1e12],
  [1e6, 1e3, 1e-15],
])(
  "results are the same with lengths times %d, times times %d and densities times %d",
  async (length, time, density) => {
    const inUnits = (length, time, density) => ({
      domain: { size: [2 * length, 2 * length, 3 * length], cells: [20, 20, 30] },
      boundaries: {
        x: "periodic",
        "z-": { type: "inflow", velocity: [0, 0, `${length / time} * tanh(t / ${time})`] },
        "z+": "outflow",
      },
      fluid: { density, kinematicViscosity: (0.03 * length ** 2) / time },
      gravity: [length / time ** 2, 0, (-2 * length) / time ** 2],
      particles: [
        { diameter: 0.8 * length, density: 1.5 * density, position: [1.9 * length, 0.8 * length, 1.5 * length] },
      ],
      time: { end: time },
      output: { series: { every: 0.25 * time } },
    });
    const plain = (await simulate(inUnits(1, 1, 1))).table("particles");
    const scaled = (await simulate(inUnits(length, time, density))).table("particles");
    expect(scaled.step).toEqual(plain.step);
    const units = { x: length, vz: length / time, wx: 1 / time, fz: (density * length ** 4) / time ** 2 };
    for (const [column, unit] of Object.entries(units))
      expect(scaled[column].at(-1) / unit / plain[column].at(-1)).toBeCloseTo(1, 9);
  },
);
