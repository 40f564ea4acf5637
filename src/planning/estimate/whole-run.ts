// The time and the peak memory of `silt run`, from the start of its process to its report.

import type { Case } from "../../case/case.js";
import { product } from "../../grid/domain.js";
import { MOST_FRAMES } from "../../output/frames/frame-files.js";
import type { Schedule } from "../../physics/pace/settings.js";
import type { Plan } from "../plan.js";
import { type Cost, facetedCost, surfacesCost } from "./shape-cost.js";
import { speedUp } from "./step-cost.js";
import type { Forecast } from "./steps.js";

/** What this process has used to start and to load the case, as a run will too. */
export interface LoadingCost extends Cost {
  peakBytes: number;
}

/** Seconds for one of each: in any case, for each cell, and for each body. */
const SECONDS = {
  start: [0.1, 200e-9, 100e-6],
  series: [1e-3, 15e-9, 5e-6],
  frame: [2e-3, 30e-9, 3e-6],
  snapshot: [0.02, 250e-9, 5e-6],
  checkpoint: [0.02, 200e-9, 5e-6],
  report: [0.1, 0, 20e-6],
};
/** A frame has about this many pixels at most, and each takes this long with its part of the report. */
const [MOST_PIXELS, PIXEL] = [65_536, 250e-9];
const THREAD: Cost = { seconds: 0.2, bytes: 35e6 };
/** Code for bodies runs slowly until it is compiled, which about doubles this much of the stepping. */
const WARM_UP = 0.5;

/** A process that has loaded a small case. */
const SETTLED_BYTES = 100e6;
/** The kernels and the report's page. */
const RUN_BYTES = 15e6;
/** The engine's heap grows by this before it collects, within about a second's work. */
const GARBAGE_BYTES = 35e6;
/** Fields pass through the recorder in pieces, which are freed late: so much for each cell, up to a limit. */
const [PIECE_BYTES, MOST_PIECE_BYTES] = [80, 55e6];

export function measureLoading(): LoadingCost {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // The clock also counts waiting for a busy machine, and the processor's time the engine's other threads.
  const seconds = Math.min(process.uptime(), (userCPUTime + systemCPUTime) / 1e6);
  return { seconds, bytes: process.memoryUsage.rss(), peakBytes: 1024 * maxRSS };
}

function outputSeconds(definition: Case, expected: Forecast): number {
  const { domain, particles, output, checkpoint } = definition;
  const { steps, duration, seconds } = expected;
  const cells = product(domain.cells);
  const each = (kind: keyof typeof SECONDS): number =>
    SECONDS[kind][0] + SECONDS[kind][1] * cells + SECONDS[kind][2] * particles.length;
  // The last step is always written.
  const countOf = (schedule: Schedule | { everyMinutes: number } | "last" | false): number => {
    if (typeof schedule !== "object") return 1;
    if ("everySteps" in schedule) return 1 + steps / schedule.everySteps;
    return (
      1 + Math.min(steps, "every" in schedule ? duration / schedule.every : seconds / (60 * schedule.everyMinutes))
    );
  };
  const samples = 1 + countOf(output.series) + (output.profiles ? countOf(output.profiles.schedule) : 0);
  const always = samples * each("series") + countOf(checkpoint ? checkpoint.schedule : false) * each("checkpoint");
  if (output.fields === false) return always + each("report");
  const frame = each("frame") + PIXEL * Math.min(MOST_PIXELS, cells ** (2 / domain.dimension));
  const snapshots = countOf(output.fields) * (each("snapshot") + surfacesCost(definition).seconds);
  return always + Math.min(steps + 1, MOST_FRAMES) * frame + snapshots + each("report");
}

export function wholeRun(definition: Case, plan: Plan, expected: Forecast, loading: LoadingCost): Cost {
  const { domain, particles, output } = definition;
  const cells = product(domain.cells);
  const faceted = facetedCost(definition, plan);
  const spawned = plan.threads - (plan.inline ? 1 : 0);
  const [fixed, perCell, perBody] = SECONDS.start;
  const start = fixed + (perCell * cells + perBody * particles.length) / speedUp(plan.threads);
  const warmUp = Math.min(WARM_UP, expected.seconds);
  const work = start + faceted.seconds + expected.seconds + warmUp + outputSeconds(definition, expected);
  const held = plan.dataBytes[expected.isImplicit ? "implicit" : "explicit"] + faceted.bytes + spawned * THREAD.bytes;
  const passing =
    GARBAGE_BYTES * Math.min(1, expected.seconds) +
    Math.min(MOST_PIECE_BYTES, PIECE_BYTES * cells) +
    (output.fields === false ? 0 : surfacesCost(definition).bytes);
  // What loading has left behind is freed, and used again, as the run goes.
  const kept = Math.min(loading.bytes, SETTLED_BYTES + (loading.bytes - SETTLED_BYTES) / 2);
  return {
    seconds: loading.seconds + (spawned > 0 ? THREAD.seconds : 0) + work,
    bytes: Math.max(loading.peakBytes, kept + RUN_BYTES + held + passing),
  };
}
