import { cpus } from "node:os";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { median } from "../services/coordinator/run-log.js";
import { brief } from "../src/brief.js";
import { parseMethods } from "../src/cli/method-cases.js";
import { parseCount } from "../src/cli/options.js";
import { SiltError } from "../src/errors.js";
import { CASES, MAIN_CASES } from "./cases.js";
import { benchCluster } from "./cluster.js";
import { ESTIMATED_CASES } from "./estimates/cases.js";
import { benchEstimates } from "./estimates/compare.js";
import { COLUMNS } from "./methods/columns.js";
import { benchMethods } from "./methods/table.js";
import { benchScaling, SCALING_PARTS } from "./scaling/table.js";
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

function parseColumns(list: string): string[] {
  const names = list.split(",");
  if (names.every((name) => COLUMNS.some((column) => column === name))) return names;
  throw new InvalidArgumentError(`The columns are ${COLUMNS.join(", ")}.`);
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
  .description("two workers against two threads and against their replay, and the coordinator's share")
  .requiredOption("--nats <url>", "a running broker")
  .addOption(repeat)
  .action((options) => benchCluster(options.nats, options.repeat));
program
  .command("scaling")
  .description("a simulation: recorded runs on many blocks, replayed over a network")
  .addArgument(
    new Argument("[part...]").choices(Object.keys(SCALING_PARTS)).default(["growth", "balance", "overlay", "64"]),
  )
  .requiredOption("--nats <url>", "a running broker, to measure what a message costs")
  .action((parts, options) => benchScaling(parts, options.nats));
program
  .command("output")
  .description("the share of a run that the default series and checkpoints take")
  .option("--steps <N>", "the run's length", parseCount, 300)
  .option("--fields", "count the frames and the last snapshot too")
  .action(benchOutput);
program
  .command("estimates")
  .description("the time and memory that silt check expects, against those of silt run")
  .addArgument(
    new Argument("[case...]").choices(Object.keys(ESTIMATED_CASES)).default(Object.keys(ESTIMATED_CASES), "all"),
  )
  .action(benchEstimates);
program.command("uhlmann").description("1,000 spheres on 512³ cells, with a resume").action(benchUhlmann);
program
  .command("methods")
  .description("the table of the coupling methods: errors, cost and lowest stable density ratio")
  .option("--methods <list>", "the methods to measure (default: all)", parseMethods)
  .option("--columns <list>", `from ${COLUMNS.join(", ")} (default: all)`, parseColumns)
  .option("--out <dir>", "keeps the finished cells, which are not measured again", "runs/methods")
  .option("--again", "measure the chosen cells even if they are finished")
  .option("--jobs <N>", "runs at a time, for all columns but the cost", parseCount, 2)
  .option("--write", "put the table in docs/coupling.md")
  .addOption(repeat)
  .action(benchMethods);
await program.parseAsync().catch((error: unknown) => {
  if (error instanceof SiltError) program.error(error.message, { exitCode: error.exitStatus });
  throw error;
});
