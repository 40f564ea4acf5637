// Tiny cases, and what makes them take the paths of large ones.
import { RunSupervisor } from "../../services/coordinator/run-supervisor.js";
import { Recorder } from "../../services/recorder/recorder.js";
import { StateReader } from "../../services/recorder/state-reader.js";
import { Shard } from "../../services/registry/shard.js";
import { Layout } from "../../src/grid/layout.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import * as stiffness from "../../src/physics/contact/stiffness.js";
import * as cuts from "../../src/planning/slabs/cuts.js";

// The last step is not a sampled one, so its output is written after the last checkpoint.
const common = {
  output: { series: { everySteps: 2 }, fields: { everySteps: 6 }, profiles: "y", probes: [[1, 1]] },
  checkpoint: { everySteps: 3, keep: 1 },
};
const disc = (x, y, more) => ({ diameter: 1, density: 3, position: [x, y], ...more });

export const CASES = [
  {
    name: "a chain of discs that films join, above an obstacle",
    blocks: [1, 3],
    document: {
      ...common,
      domain: { size: [2.5, 6], cells: [15, 36] },
      boundaries: { x: "periodic", "y+": { type: "wall", velocity: [1, 0] } },
      fluid: { viscosity: 1 },
      gravity: [0, -1],
      particles: [
        { diameter: 1, position: [1.2, 0.3], motion: "fixed" },
        ...[1.303, 2.306, 3.309].map((y) => disc(1.22, y)),
      ],
      time: { steps: 7, dt: 0.05 },
    },
  },
  {
    name: "discs that carry forces through four blocks and out",
    blocks: [2, 2],
    document: {
      ...common,
      domain: { size: [3, 4], cells: [18, 24] },
      boundaries: { x: "periodic", "y+": { type: "inflow", velocity: [0, -1] }, "y-": "outflow" },
      fluid: { viscosity: 0.02, initialVelocity: [0, -1] },
      particles: [disc(0.7, 0.505), disc(1.2, 2.3), disc(2.2, 2.3)].map((one) => ({ ...one, velocity: [0, -1] })),
      coupling: { method: "ibm" },
      time: { steps: 7, dt: 0.09 },
      contact: { friction: 0.3, lubrication: false },
    },
  },
];

const RECUT_STEP = 4;

/** Any state is written from a frozen copy, and the slabs are cut anew at one step, whatever they cost. */
export function lowerThresholds(patches) {
  patches.replace(
    StateReader.prototype,
    "freeze",
    (real) =>
      function (bytes) {
        return real.call(this, bytes + 2 ** 20);
      },
  );
  // Soft springs need few sub-steps, each of which is a round of messages.
  patches.replace(
    stiffness,
    "nextFrequency",
    (real) =>
      (frequency, ...rest) =>
        real(8 * frequency, ...rest) / 8,
  );
  patches.replace(cuts, "isReviewDue", () => (_, slabs, step) => step === RECUT_STEP && step > slabs.step);
  patches.replace(cuts, "reviewSlabs", () => ({ domain }, { blocks }, step) => ({
    blocks,
    cuts: new Layout(domain, blocks).cuts.map((cut) => cut - 1),
    step,
  }));
}

const PHASES = {
  velocities: "a contact across blocks",
  "crossing-films": "stiff films at the registry",
  "obstacle-loads": "a load on an obstacle",
  piece: "a piece of a frozen copy",
};

export const PATHS = [
  ...Object.values(PHASES),
  "a change of owner",
  "a departure",
  "a re-cut",
  "a hand-over",
  "a checkpoint",
  "a restore",
  "a step while a checkpoint drains",
];

export function countPaths(patches, scheduler) {
  patches.watch(Mailbox, "send", (_, phase) => {
    scheduler.count("a message");
    if (phase in PHASES) scheduler.count(PHASES[phase]);
  });
  patches.watch(Recorder, "recordDepartures", () => scheduler.count("a departure"));
  patches.watch(Recorder, "checkpoint", () => scheduler.count("a checkpoint"));
  patches.watch(Recorder, "restore", () => scheduler.count("a restore"));
  patches.watch(RunSupervisor, "recut", () => scheduler.count("a re-cut"));
  patches.watch(RunSupervisor, "handOver", () => scheduler.count("a hand-over"));
  patches.replace(
    Shard.prototype,
    "trade",
    (real) =>
      async function () {
        const before = this.readRecords().length;
        await real.call(this);
        if (this.readRecords().length > before) scheduler.count("a change of owner");
      },
  );
}
