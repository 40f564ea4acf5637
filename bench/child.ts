// Does one measurement and prints it as JSON.
import { runCase } from "../src/index.js";
import { measureBandwidth } from "./bandwidth.js";
import { CASES } from "./cases.js";
import { registrySecondsPerParticle } from "./registry.js";
import { timeSteps, withoutOutput } from "./timing.js";

const [task, argument] = process.argv.slice(2);

async function measure(): Promise<unknown> {
  if (task === "bandwidth") return measureBandwidth();
  if (task === "registry") return registrySecondsPerParticle(Number(argument));
  const timing = await timeSteps((options) =>
    runCase(withoutOutput(CASES[task]), { ...options, threads: Number(argument) }),
  );
  return { ...timing, peakBytes: 1024 * process.resourceUsage().maxRSS };
}

console.log(JSON.stringify(await measure()));
