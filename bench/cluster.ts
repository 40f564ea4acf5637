// Real runs on two workers, against two threads and against their replay.

import { readFileSync } from "node:fs";
import { median } from "../services/coordinator/run-log.js";
import { brief } from "../src/brief.js";
import { tabulate } from "../src/cli/display.js";
import { buildCase, type Progress } from "../src/index.js";
import { CASES } from "./cases.js";
import { describeHops, measureHops } from "./scaling/hops.js";
import { replayInChild } from "./scaling/table.js";
import { inChild, inScratchFolder, type Timing, timeSteps, withoutOutput } from "./timing.js";
import { runOnWorkers } from "./workers.js";

const SHARE_STEPS = { first: 20, last: 80 };

/** Linux counts it in hundredths of a second. */
function cpuSecondsOf(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** CPU seconds per step of this process and of both workers, in `dense` on 16 blocks with its default series. */
export async function measureShare(url: string): Promise<number[]> {
  const { first, last } = SHARE_STEPS;
  const overrides = [`time.steps=${last}`, "output.fields=false", "checkpoint=false"];
  const marks: number[][] = [];
  await inScratchFolder((out) =>
    runOnWorkers(url, buildCase(CASES.dense.document, { overrides }), (workers) => ({
      out,
      blocks: [1, 1, 16],
      onProgress({ step }: Progress) {
        if (step !== first && step !== last) return;
        const { user, system } = process.cpuUsage();
        marks.push([(user + system) / 1e6, workers.reduce((sum, pid) => sum + cpuSecondsOf(pid), 0)]);
      },
    })),
  );
  return marks[1].map((seconds, side) => (seconds - marks[0][side]) / (last - first));
}

export async function benchCluster(url: string, repeat: number): Promise<void> {
  const hops = await measureHops(url);
  console.log(describeHops(hops));
  const rows = [["Seconds per step", "2 threads", "Replayed", "2 workers", "Replayed", "Workers over threads"]];
  for (const name of ["suspension", "dense"]) {
    const turns: number[][] = [];
    for (let turn = 0; turn < repeat; turn++) {
      const threads = await inChild<Timing>(name, 2);
      const workers = await timeSteps((options) => runOnWorkers(url, withoutOutput(CASES[name]), () => options));
      const { seconds } = await replayInChild(
        `${name}-2`,
        [2, 1].map((threadsPerWorker) => ({ ...hops, threadsPerWorker })),
      );
      turns.push([threads.seconds, seconds[0], workers.seconds, seconds[1], workers.seconds / threads.seconds]);
    }
    rows.push([name, ...turns[0].map((_, column) => brief(median(turns.map((turn) => turn[column])), 3))]);
  }
  console.log(`\n${tabulate(rows)}\n`);
  const [coordinator, workers] = await inChild<number[]>("share", url);
  console.log(
    `dense on 16 blocks, CPU ms per step: ${brief(1000 * coordinator, 3)} in the coordinator's process and ` +
      `${brief(1000 * workers, 3)} in the workers: ${brief((100 * coordinator) / workers, 2)}%.`,
  );
}
