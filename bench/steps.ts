import { execSync } from "node:child_process";
import { median } from "../services/coordinator/run-log.js";
import { briefBytes } from "../src/brief.js";
import { tabulate } from "../src/cli/display.js";
import { product } from "../src/grid/domain.js";
import { PHASES } from "../src/grid/stopwatch.js";
import { leastTraffic } from "./bandwidth.js";
import { CASES } from "./cases.js";
import { inChild, type Timing, withoutOutput } from "./timing.js";

export interface StepOptions {
  threads: number[];
  repeat: number;
  peer?: string;
}

type Measurement = Timing & { peakBytes: number };

function timePeer(command: string, name: string, threads: number): number {
  const printed = execSync(command.replaceAll("{case}", name).replaceAll("{threads}", String(threads)), {
    encoding: "utf8",
  });
  const seconds = Number(printed.trim().split("\n").at(-1));
  if (!(seconds > 0)) throw new Error("The peer's last line must be its seconds per step.");
  return seconds;
}

function describe(
  name: string,
  threads: number,
  runs: Measurement[],
  peerSeconds: number[],
  bandwidth: number,
): [string, string][] {
  const definition = withoutOutput(CASES[name]).case;
  const cells = product(definition.domain.cells);
  const middle = (pick: (run: Measurement) => number): number => median(runs.map(pick));
  const perCell = (seconds: number): string => ((1e9 * seconds) / cells).toFixed(1);
  const traffic = leastTraffic(definition, runs[0].bytes);
  const withShare = (seconds: number, bytes = 0): string =>
    bytes > 0 ? `${perCell(seconds)} (${((100 * bytes) / seconds / bandwidth).toFixed(0)}%)` : perCell(seconds);
  const seconds = middle((run) => run.seconds);
  const peak = middle((run) => run.peakBytes);
  const rows: [string, string][] = [
    ["ns per cell per step", `${name} ×${threads}`],
    ...PHASES.map((phase): [string, string] => [
      phase,
      withShare(
        middle((run) => run.phases[phase]),
        traffic[phase],
      ),
    ]),
    ["registry, within waiting", perCell(middle((run) => run.registrySeconds))],
    [
      "whole step",
      withShare(
        seconds,
        Object.values(traffic).reduce((sum, bytes) => sum + bytes),
      ),
    ],
    ["peak memory", briefBytes(peak)],
    ["bytes per cell", (peak / cells).toFixed(0)],
  ];
  const peer = median(peerSeconds);
  return peer > 0 ? [...rows, ["peer", perCell(peer)], ["peer over Silt", (peer / seconds).toFixed(2)]] : rows;
}

/** Thread counts and the peer take turns, so that a change in the machine's load reaches them all. */
export async function benchSteps(names: string[], { threads, repeat, peer }: StepOptions): Promise<void> {
  const bandwidths: number[] = [];
  for (const count of threads) {
    const shares = await Promise.all(Array.from({ length: count }, () => inChild<number>("bandwidth")));
    bandwidths.push(shares.reduce((sum, share) => sum + share));
  }
  const shown = threads.map((count, index) => `${briefBytes(bandwidths[index])}/s on ×${count}`).join(", ");
  console.log(`×N is the number of threads. Percentages are of the memory bandwidth: ${shown}.\n`);
  const columns: [string, string][][] = [];
  for (const name of names) {
    const runs = threads.map((): Measurement[] => []);
    const peerSeconds = threads.map((): number[] => []);
    for (let turn = 0; turn < repeat; turn++) {
      for (const [index, count] of threads.entries()) {
        runs[index].push(await inChild(name, count));
        if (peer) peerSeconds[index].push(timePeer(peer, name, count));
      }
    }
    columns.push(
      ...threads.map((count, index) => describe(name, count, runs[index], peerSeconds[index], bandwidths[index])),
    );
  }
  console.log(tabulate(columns[0].map(([label], row) => [label, ...columns.map((column) => column[row][1])])));
}
