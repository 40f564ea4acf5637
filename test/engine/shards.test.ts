// Bodies that are shared out among shards must move as they do on one block, where the registry has them all.

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { buildCase, runCase } from "../../src/index.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import { countBodies } from "../../src/physics/shards/plan.js";
import { fingerprint, scratchFolder } from "../support/folders.js";
import { expectAgreement, simulate } from "../support/simulate.js";

const box = (parts) => ({
  domain: { size: [5, 10], cells: [40, 80] },
  boundaries: { x: "periodic" },
  fluid: { viscosity: 0.02 },
  gravity: [0, -1],
  time: { steps: 16 },
  output: { series: { everySteps: 4 }, fields: false },
  ...parts,
});
const discs = (volumeFraction, more) => ({ diameter: 1, density: 3, random: { volumeFraction, seed: 2 }, ...more });
const sheared = (viscosity) => ({
  boundaries: { x: "periodic", "y-": { type: "wall", velocity: [-2, 0] }, "y+": { type: "wall", velocity: [2, 0] } },
  fluid: { viscosity, initialVelocity: ["0.4 * (y - 5)", 0] },
});
const falling = {
  boundaries: { x: "periodic", y: "periodic" },
  fluid: { viscosity: 0.02, initialVelocity: ["sin(pi * y / 5)", -2] },
};
const drum = {
  domain: { size: [7, 7], cells: [56, 56] },
  boundaries: {},
  particles: [
    { diameter: 6.6, inverted: true, position: [3.5, 3.5], motion: "prescribed", angularVelocity: 0.4 },
    { diameter: 1, density: 4, random: { count: 24, seed: 1 } },
  ],
};

/** With each, the messages that show that it tests what it is meant to. */
const CASES = {
  "discs with friction": [
    // Its collisions are chaotic: by step 16 a change of 1e-15 has grown to 2e-9, on one block too.
    box({
      ...sheared(0.05),
      particles: [discs(0.7)],
      contact: { friction: 0.4, lubrication: false },
      time: { steps: 12 },
    }),
    ["velocities"],
  ],
  "stiff films": [
    box({ ...sheared(0.3), particles: [discs(0.75)], time: { steps: 12, dt: 0.02 } }),
    ["crossing-films"],
  ],
  "discs that pass through periodic faces": [
    box({ ...falling, particles: [discs(0.7, { velocity: [0, -2] })], contact: { friction: 0.3, lubrication: false } }),
    ["velocities"],
  ],
  "mixed sizes, shapes and motions": [
    box({
      ...sheared(0.2),
      particles: [
        { diameter: 2.5, density: 1.5, position: [2, 5] },
        { diameter: 1, motion: "fixed", position: [4.4, 2.5] },
        { shape: "rectangle", size: [1, 0.8], motion: "prescribed", velocity: [0, "-cos(t)"], position: [2.5, 7.6] },
        { shape: "ellipse", semiAxes: [0.7, 0.4], density: 3, random: { count: 12, seed: 1 } },
        { diameter: 0.8, density: 2, random: { count: 16, seed: 1 } },
      ],
      contact: { friction: 0.3 },
      time: { steps: 12 },
    }),
    ["velocities"],
  ],
  "the repulsion, with markers that carry forces": [
    box({
      ...falling,
      particles: [discs(0.5, { velocity: [0, -2] })],
      contact: { model: "repulsion" },
      coupling: { method: "dffd" },
    }),
    ["velocities", "carried-forces"],
  ],
  "a method that moves the bodies twice": [
    box({ ...falling, particles: [discs(0.5, { velocity: [0, -2] })], coupling: { method: "dlm" } }),
    ["motion"],
  ],
  "ellipsoids in 3D": [
    box({
      domain: { size: [3, 3, 6], cells: [18, 18, 36] },
      boundaries: { x: "periodic", y: "periodic" },
      fluid: { viscosity: 0.05, initialVelocity: ["z - 3", 0, 0] },
      gravity: [0, 0, -2],
      particles: [
        { shape: "ellipsoid", semiAxes: [0.7, 0.5, 0.45], density: 2, random: { volumeFraction: 0.35, seed: 3 } },
      ],
      time: { steps: 8 },
    }),
    ["velocities"],
  ],
  "a turning drum": [box(drum), ["obstacle-loads", "velocities"]],
  "discs that leave": [
    box({
      boundaries: { x: "periodic", "y+": { type: "inflow", velocity: [0, -1] }, "y-": "outflow" },
      fluid: { viscosity: 0.02, initialVelocity: [0, -1] },
      particles: [discs(0.5, { velocity: [0, -1] })],
      time: { steps: 32 },
    }),
    ["hand"],
  ],
};

/** From the counts along x and along the last axis. */
const layoutOf = ({ domain }, [along, across]) => (domain.size.length === 2 ? [along, across] : [along, 1, across]);

function watchPhases() {
  const { mock } = vi.spyOn(Mailbox.prototype, "send");
  return () => [...new Set(mock.calls.map(([, phase]) => phase))];
}

afterEach(() => vi.restoreAllMocks());

function expectSameTotals(one, other) {
  for (const name of ["walls", "suspension"]) {
    for (const [column, values] of Object.entries(one.table(name)).filter(([column]) => column !== "face")) {
      const scale = Math.max(1, ...values.map(Math.abs));
      const misses = other.table(name)[column].map((value, row) => Math.abs(value - values[row]));
      expect(Math.max(0, ...misses), `${name}: ${column}`).toBeLessThanOrEqual(1e-9 * scale);
    }
  }
  expect(other.table("events").id).toEqual(one.table("events").id);
  expect(other.summary.particles).toBe(one.summary.particles);
}

describe.each(Object.entries(CASES))("%s", (_, [document, phases]) => {
  test("move as on one block", async () => {
    const whole = await simulate(document);
    for (const blocks of [
      [1, 9],
      [3, 2],
    ]) {
      const sent = watchPhases();
      const shared = await simulate(document, { blocks: layoutOf(document, blocks) });
      expect(sent()).toEqual(expect.arrayContaining(phases));
      vi.restoreAllMocks();
      expectAgreement(whole, shared, 1e-9);
      expectSameTotals(whole, shared);
    }
  });

  test("keep their bits through a resume", async () => {
    const blocks = layoutOf(document, [2, 3]);
    const long = await simulate(document, { blocks });
    const { out, summary } = await simulate(document, { blocks, set: ["time.steps=4"] });
    const copy = join(scratchFolder(), "copy");
    cpSync(out, copy, { recursive: true });
    const elsewhere = { blocks: layoutOf(document, [1, 4]), out: copy, mode: "resume", set: ["time.steps=4"] };
    expect((await simulate(document, elsewhere)).summary.stateHash).toBe(summary.stateHash);
    await simulate(document, { blocks, out, mode: "resume" });
    expect(fingerprint(out)).toEqual(fingerprint(long.out));
  });
});

test("through 50 steps of chaotic collisions, shards give every bit that the registry would on the same blocks", async () => {
  const [document] = CASES["discs with friction"];
  const rowsIf = async (isDivisible) => {
    const loaded = buildCase({ ...document, time: { steps: 50 } });
    countBodies(loaded.case).census.isDivisible = isDivisible;
    const [out, sent] = [join(scratchFolder(), "out"), watchPhases()];
    await runCase(loaded, { out, threads: 1, blocks: [3, 2] });
    expect(sent().includes("velocities")).toBe(isDivisible);
    vi.restoreAllMocks();
    return readFileSync(join(out, "particles.csv"), "utf8");
  };
  expect(await rowsIf(true)).toBe(await rowsIf(false));
});

test("the registry gets no message in a step of a sheared suspension, however many blocks there are", async () => {
  const [document] = CASES["discs with friction"];
  const countAt = async (steps, blocks) => {
    const { mock } = vi.spyOn(Mailbox.prototype, "send");
    await simulate({ ...document, time: { steps }, output: { series: false, fields: false } }, { blocks });
    const central = ["registry", "coordinator"];
    const count = mock.calls.filter(
      ([to], call) =>
        central.includes(to) !== central.includes(mock.contexts[call].name) &&
        to !== "recorder" &&
        mock.contexts[call].name !== "recorder",
    ).length;
    vi.restoreAllMocks();
    return count;
  };
  // The step's command and its answer.
  for (const blocks of [
    [1, 3],
    [2, 8],
  ])
    expect((await countAt(5, blocks)) - (await countAt(2, blocks))).toBe(3 * 2);
});

test("with the constraint the registry keeps all bodies", async () => {
  const document = box({ particles: [discs(0.6)], contact: { model: "constraint" } });
  const sent = watchPhases();
  const split = await simulate(document, { blocks: [2, 2] });
  expect(sent()).not.toContain("hand");
  expectAgreement(await simulate(document), split, 1e-9);
});

test("two blocks share the bodies out only if there are many", async () => {
  const crowd = box({
    domain: { size: [34, 34], cells: [136, 136] },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { viscosity: 0.02, initialVelocity: ["sin(pi * y / 17)", "sin(pi * x / 17)"] },
    time: { steps: 4 },
  });
  for (const count of [999, 1000]) {
    const document = { ...crowd, particles: [{ diameter: 1, density: 3, random: { count, seed: 1 } }] };
    const sent = watchPhases();
    const split = await simulate(document, { blocks: [1, 2] });
    expect(sent().includes("velocities")).toBe(count === 1000);
    vi.restoreAllMocks();
    expectAgreement(await simulate(document), split, 1e-9);
  }
});

test("a body that outruns its neighbours' ghosts stops the run", async () => {
  const particles = [{ diameter: 1, density: 100, position: [2.5, 3], velocity: [0, 8] }];
  const run = simulate(box({ particles, time: { steps: 2, dt: 0.075 } }), { blocks: [1, 3] });
  await expect(run).rejects.toThrow(/particle 0 has moved more than 3 cells within the step.*time\.dt = 0\.075/);
});
