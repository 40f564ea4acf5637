// Benchmarks of whole runs, with their output and checkpoints.

import { brief, briefBytes } from "../src/brief.js";
import { buildCase, loadCase, type Progress, runCase } from "../src/index.js";
import { packagePath } from "../src/package-path.js";
import { CASES } from "./cases.js";
import { inScratchFolder } from "./timing.js";

/** The share of a run with the default series and checkpoints that is spent outside its steps, from the first step to the very end. */
export async function benchOutput({ steps, fields }: { steps: number; fields?: boolean }): Promise<void> {
  let started = 0;
  let stepping = 0;
  const onProgress = ({ step, seconds }: Progress): void => {
    if (step === 1) started = performance.now() / 1000 - seconds;
    stepping += seconds;
  };
  const loaded = buildCase(CASES.suspension.document, {
    overrides: [`time.steps=${steps}`, `output.fields=${fields ? "last" : false}`],
  });
  const whole = await inScratchFolder(async (out) => {
    await runCase(loaded, { out, onProgress });
    return performance.now() / 1000 - started;
  });
  console.log(
    `${steps} steps of suspension took ${brief(whole, 3)} s, ${brief(100 * (1 - stepping / whole), 2)}% of it outside its steps.`,
  );
}

/** Uhlmann's (2005) largest cube as published: 10 steps, a checkpoint, a resume, and 10 more. */
export async function benchUhlmann(): Promise<void> {
  const published = [
    "domain={size: [20/3, 20/3, 20/3], cells: [512, 512, 512]}",
    "fluid.kinematicViscosity=0.001",
    "output.fields=false",
    "checkpoint.keep=1",
  ];
  await inScratchFolder(async (out) => {
    for (const steps of [10, 20]) {
      const started = performance.now();
      const overrides = [...published, `time={dt: 0.002, steps: ${steps}}`];
      const loaded = await loadCase(packagePath("examples", "1000-spheres.yaml"), { overrides });
      const summary = await runCase(loaded, { out, mode: "resume", onNotice: (_, message) => console.log(message) });
      console.log(
        `To step ${summary.steps} on ${summary.blocks.join("x")} blocks: ${brief(summary.secondsPerStep, 3)} s a step, ` +
          `${brief((performance.now() - started) / 1000, 3)} s in all, peak memory ${briefBytes(1024 * process.resourceUsage().maxRSS)}.`,
      );
    }
  });
}
