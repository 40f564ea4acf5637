import { cpus } from "node:os";
import { Argument, Command, Option } from "commander";
import { median } from "../services/coordinator/journal.js";
import { parseCount } from "../src/cli/options.js";
import { brief } from "../src/output/brief.js";
import { CASES, MAIN_CASES } from "./cases.js";
import { benchCluster } from "./cluster.js";
import { benchSteps } from "./steps.js";
import { inChild } from "./timing.js";
import { benchOutput, benchUhlmann } from "./whole-runs.js";

async function benchRegistry(repeat: number): Promise<void> {
  const turns: number[][] = [];
  for (let turn = 0; turn < repeat; turn++)
    turns.push([await inChild("registry", 10_000), await inChild("registry", 100_000)]);
  const [few, many] = [0, 1].map((side) => 1e6 * median(turns.map((turn) => turn[side])));
  console.log(
    `Registry, µs per particle per step: ${brief(few, 3)} at 10,000 and ${brief(many, 3)} at 100,000: ${brief(many / few, 3)} times.`,
  );
}

const repeat = new Option("--repeat <N>", "runs of each kind, of which the median counts")
  .argParser(parseCount)
  .default(3);
const program = new Command("npm run bench --");
program.hook("preAction", () => console.log(`${cpus()[0].model}, ${cpus().length} cores, Node.js ${process.version}.`));
program
  .command("steps", { isDefault: true })
  .description("time per cell per step, by phase, and peak memory")
  .addArgument(new Argument("[case...]").choices(Object.keys(CASES)).default(MAIN_CASES))
  .option("--threads <list>", "thread counts", (list: string) => list.split(",").map(parseCount), [1, 2])
  .option("--peer <command>", "runs another solver on {case} with {threads}, and prints its seconds per step last")
  .addOption(repeat)
  .action(benchSteps);
program
  .command("registry")
  .description("the registry alone, at 10,000 and 100,000 particles")
  .addOption(repeat)
  .action((options) => benchRegistry(options.repeat));
program
  .command("cluster")
  .description("two workers against two threads, traffic, and a model of larger clusters")
  .requiredOption("--nats <url>", "a running broker")
  .addOption(repeat)
  .action((options) => benchCluster(options.nats, options.repeat));
program
  .command("output")
  .description("the share of a run that the default series and checkpoints take")
  .option("--steps <N>", "the run's length", parseCount, 300)
  .option("--fields", "count the frames and the last snapshot too")
  .action(benchOutput);
program.command("uhlmann").description("1,000 spheres on 512³ cells, with a resume").action(benchUhlmann);
await program.parseAsync();
