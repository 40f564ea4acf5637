import { execFileSync, execSync } from "node:child_process";
import { cpus } from "node:os";
import { Argument, Command } from "commander";
import { median } from "../services/coordinator/journal.js";
import { tabulate } from "../src/cli/display.js";
import { parseCount } from "../src/cli/options.js";
import { PHASES } from "../src/grid/stopwatch.js";
import { briefBytes } from "../src/output/brief.js";
import { packagePath } from "../src/package-path.js";
import { CASES } from "./cases.js";
import type { Measurement } from "./measure.js";

interface Options {
  threads: string;
  repeat: number;
  peer?: string;
}

function timeSilt(name: string, threads: number): Measurement {
  const script = packagePath("dist", "bench", "measure.js");
  return JSON.parse(execFileSync(process.execPath, [script, name, String(threads)], { encoding: "utf8" }));
}

function timePeer(command: string, name: string, threads: number): number {
  const printed = execSync(command.replaceAll("{case}", name).replaceAll("{threads}", String(threads)), {
    encoding: "utf8",
  });
  const seconds = Number(printed.trim().split("\n").at(-1));
  if (!(seconds > 0)) throw new Error("The peer's last line must be its seconds per step.");
  return seconds;
}

/** Silt and the peer take turns, so that a change in the machine's load reaches both. */
function benchmark(name: string, threads: number, { repeat, peer }: Options): [string, string][] {
  const runs: Measurement[] = [];
  const peerSeconds: number[] = [];
  for (let turn = 0; turn < repeat; turn++) {
    runs.push(timeSilt(name, threads));
    if (peer) peerSeconds.push(timePeer(peer, name, threads));
  }
  const middle = (pick: (run: Measurement) => number): number => median(runs.map(pick));
  const perCell = (seconds: number): string => ((1e9 * seconds) / runs[0].cells).toFixed(1);
  const seconds = middle((run) => run.seconds);
  const bytes = middle((run) => run.peakBytes);
  const rows: [string, string][] = [
    ["ns per cell per step", `${name} ×${threads}`],
    ...PHASES.map((phase): [string, string] => [phase, perCell(middle((run) => run.phases[phase]))]),
    ["whole step", perCell(seconds)],
    ["peak memory", briefBytes(bytes)],
    ["bytes per cell", (bytes / runs[0].cells).toFixed(0)],
  ];
  if (peer)
    rows.push(["peer", perCell(median(peerSeconds))], ["peer over Silt", (median(peerSeconds) / seconds).toFixed(2)]);
  return rows;
}

new Command("npm run bench --")
  .addArgument(new Argument("[case...]").choices(Object.keys(CASES)).default(Object.keys(CASES)))
  .option("--threads <list>", "thread counts", "1,2")
  .option("--repeat <N>", "runs of each case, of which the median counts", parseCount, 3)
  .option("--peer <command>", "runs another solver on {case} with {threads}, and prints its seconds per step last")
  .action((names: string[], options: Options) => {
    console.log(
      `${cpus()[0].model}, ${cpus().length} cores, Node.js ${process.version}. ×N is the number of threads.\n`,
    );
    const counts = options.threads.split(",").map(parseCount);
    const columns = names.flatMap((name) => counts.map((threads) => benchmark(name, threads, options)));
    console.log(tabulate(columns[0].map(([label], row) => [label, ...columns.map((column) => column[row][1])])));
  })
  .parse();
