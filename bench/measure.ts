// Times one case and prints a Measurement as JSON. It has a process to itself, so that the peak memory is its own.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../services/coordinator/journal.js";
import { PHASES } from "../src/grid/stopwatch.js";
import { buildCase, type Progress, runCase } from "../src/index.js";
import { CASES } from "./cases.js";

export interface Measurement {
  cells: number;
  /** Medians over the timed steps. */
  seconds: number;
  phases: Record<string, number>;
  peakBytes: number;
}

const WARM_UP_STEPS = 5;
const TIMED_STEPS = 20;

const [name, threads] = process.argv.slice(2);
const overrides = [
  `time.steps=${WARM_UP_STEPS + TIMED_STEPS}`,
  "output={series: false, fields: false}",
  "checkpoint=false",
];
const out = mkdtempSync(join(tmpdir(), "silt-bench-"));
const steps: Progress[] = [];
const onProgress = (progress: Progress): void => void (progress.step > WARM_UP_STEPS && steps.push(progress));
const { cells } = await runCase(buildCase(CASES[name], { overrides }), { out, threads: Number(threads), onProgress });
rmSync(out, { recursive: true });
const measurement: Measurement = {
  cells,
  seconds: median(steps.map(({ seconds }) => seconds)),
  phases: Object.fromEntries(PHASES.map((phase) => [phase, median(steps.map(({ phases }) => phases[phase]))])),
  peakBytes: 1024 * process.resourceUsage().maxRSS,
};
console.log(JSON.stringify(measurement));
