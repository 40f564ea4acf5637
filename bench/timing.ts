import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { median } from "../services/coordinator/run-log.js";
import { PHASES } from "../src/grid/stopwatch.js";
import { buildCase, type LoadedCase, type Progress } from "../src/index.js";
import { packagePath } from "../src/package-path.js";
import type { BenchCase } from "./cases.js";

/** Medians over the timed steps. */
export interface Timing {
  seconds: number;
  phases: Record<string, number>;
  registrySeconds: number;
  messages: number;
  bytes: number;
}

const WARM_UP_STEPS = 3;

export function withoutOutput({ document, steps }: BenchCase): LoadedCase {
  return buildCase(document, {
    overrides: [`time.steps=${WARM_UP_STEPS + steps}`, "output={series: false, fields: false}", "checkpoint=false"],
  });
}

export async function inScratchFolder<Result>(work: (out: string) => Promise<Result>): Promise<Result> {
  const out = mkdtempSync(join(tmpdir(), "silt-bench-"));
  return work(out).finally(() => rmSync(out, { recursive: true }));
}

export async function timeSteps(
  run: (options: { out: string; onProgress(progress: Progress): void }) => Promise<unknown>,
): Promise<Timing> {
  const steps: Progress[] = [];
  await inScratchFolder((out) =>
    run({ out, onProgress: (progress) => void (progress.step > WARM_UP_STEPS && steps.push(progress)) }),
  );
  const middle = (pick: (progress: Progress) => number): number => median(steps.map(pick));
  return {
    seconds: middle(({ seconds }) => seconds),
    phases: Object.fromEntries(PHASES.map((phase) => [phase, middle(({ phases }) => phases[phase])])),
    registrySeconds: middle(({ registrySeconds }) => registrySeconds),
    messages: middle(({ messages }) => messages),
    bytes: middle(({ bytes }) => bytes),
  };
}

/** Runs a task of child.ts in a process of its own, so that its peak memory and its compiled code are its own. */
export async function inChild<Result>(...task: (string | number)[]): Promise<Result> {
  const { stdout } = await promisify(execFile)(process.execPath, [
    packagePath("dist", "bench", "child.js"),
    ...task.map(String),
  ]);
  return JSON.parse(stdout);
}
