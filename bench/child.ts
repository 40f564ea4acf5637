// Does one measurement and prints it as JSON.

import { runCase } from "../src/index.js";
import type { MethodName } from "../src/physics/methods/settings.js";
import { measureBandwidth } from "./bandwidth.js";
import { CASES } from "./cases.js";
import { measureShare } from "./cluster.js";
import { type Column, measureMethod } from "./methods/columns.js";
import { registrySecondsPerParticle } from "./registry.js";
import { replayCase } from "./scaling/table.js";
import { timeSteps, withoutOutput } from "./timing.js";

const [task, argument, detail] = process.argv.slice(2);

async function measure(): Promise<unknown> {
  if (task === "bandwidth") return measureBandwidth();
  if (task === "method") return measureMethod(argument as Column, detail as MethodName);
  if (task === "replay") return replayCase(argument, JSON.parse(detail));
  if (task === "share") return measureShare(argument);
  if (task === "registry") return registrySecondsPerParticle(Number(argument));
  const timing = await timeSteps((options) =>
    runCase(withoutOutput(CASES[task]), { ...options, threads: Number(argument) }),
  );
  return { ...timing, peakBytes: 1024 * process.resourceUsage().maxRSS };
}

console.log(JSON.stringify(await measure()));
