import { existsSync } from "node:fs";
import { type Actor, createActor, toPromise, waitFor } from "xstate";
import type { Case, LoadedCase } from "../src/case/case.js";
import { reloadFor } from "../src/case/load.js";
import { DivergedError, messageOf } from "../src/errors.js";
import type { Layout } from "../src/grid/layout.js";
import { storedPhysics } from "../src/output/checkpoint/stored-physics.js";
import { RunFolder } from "../src/output/folder/run-folder.js";
import { type Summary, storedSummary, writeSummary } from "../src/output/summary.js";
import { type Plan, type PlanOptions, planRun } from "../src/planning/plan.js";
import { writeReport } from "../src/report/report.js";
import type { Coordinator } from "./coordinator/coordinator.js";
import { coordinatorMachine } from "./coordinator/machine.js";
import { type Listener, RunLog } from "./coordinator/run-log.js";
import { RunSupervisor } from "./coordinator/run-supervisor.js";
import { WallLimit } from "./coordinator/wall-limit.js";
import type { Pool, Resources } from "./pool.js";
import { EmbeddedPool } from "./worker/embedded.js";

export interface RunOptions extends PlanOptions, Listener {
  /** The run folder. */
  out: string;
  /** What to do if the folder holds a run. By default it is refused. */
  mode?: "new" | "resume" | "overwrite";
  /** Stops the run after the current step, with a checkpoint. */
  signal?: AbortSignal;
  /** Stops the run, with a checkpoint, soon enough to have ended when performance.now() reaches this. */
  deadline?: number;
}

export interface StartOptions extends RunOptions {
  /** Finds warnings about the case, to be stored beside those of its loading. The listener is told of neither. */
  review?: (definition: Case) => string[];
}

/** No step marks the time while a run is paused or waits for workers. */
const WALL_CHECK_MILLISECONDS = 50;

export type RunState = "waiting" | "running" | "paused" | "recovering" | Exclude<Summary["status"], "running">;

/** A run under way. It hosts the coordinator, registry and recorder on this thread, and its blocks on a pool. */
export class Run {
  readonly runLog: RunLog;
  /** Resolves with the summary of a finished or stopped run, and rejects with a SiltError. */
  readonly done: Promise<Summary>;
  private readonly supervisor: RunSupervisor;
  private readonly machine: Actor<typeof coordinatorMachine>;
  private ending?: RunState;
  private isOutOfTime = false;

  /** Takes over the pool and the folder, and closes both when it ends. */
  constructor(
    readonly loaded: LoadedCase,
    readonly pool: Pool,
    planFor: (resources: Resources) => Plan,
    private readonly folder: RunFolder,
    options: StartOptions,
  ) {
    this.runLog = new RunLog(loaded.case, options);
    this.runLog.keep(loaded.warnings);
    if (options.mode === "resume") this.runLog.resumes = { summary: storedSummary(folder.path) };
    const chooseLayout = (resources: Resources): Layout => {
      const { layout, warnings } = planFor(resources);
      for (const warning of warnings) this.runLog.warn(warning);
      return layout;
    };
    this.supervisor = new RunSupervisor(loaded, pool, chooseLayout, folder, this.runLog);
    this.machine = createActor(coordinatorMachine, { input: this.supervisor }).start();
    const stop = (): void => this.stop();
    if (options.signal?.aborted) stop();
    options.signal?.addEventListener("abort", stop);
    const unwatch = options.deadline === undefined ? undefined : this.watchWall(options.deadline);
    this.done = this.conclude().finally(async () => {
      unwatch?.();
      options.signal?.removeEventListener("abort", stop);
      await pool.close();
      folder.close();
    });
  }

  get state(): RunState {
    const { value, context } = this.machine.getSnapshot();
    if (this.ending) return this.ending;
    if (["fencing", "handingOver", "gathering", "joining", "starting"].includes(value))
      return this.runLog.hasBegun ? "recovering" : "waiting";
    return context.pauseRequested && !["recutting", "stepping"].includes(value) ? "paused" : "running";
  }

  /** Resolves once the step under way is over. */
  async pause(): Promise<void> {
    this.signal("pause");
    await waitFor(
      this.machine,
      ({ value, context, status }) =>
        status !== "active" || !context.pauseRequested || ["paused", "gathering"].includes(value),
    );
  }

  resume(): void {
    this.signal("resume");
  }

  /** Ends the run after the step under way, with a checkpoint. */
  stop(): void {
    this.signal("stop");
  }

  /** Resolves with the step of a new checkpoint once it is on disk. */
  checkpoint(): Promise<number> {
    return this.supervisor.checkpoint();
  }

  /** Runs `ask` between two steps. */
  request<Result>(ask: (coordinator: Coordinator) => Promise<Result>): Promise<Result> {
    return this.supervisor.request(ask);
  }

  private signal(type: "pause" | "resume" | "stop"): void {
    if (this.machine.getSnapshot().status === "active") this.machine.send({ type });
  }

  /** Returns what ends the watch. */
  private watchWall(deadline: number): () => void {
    const limit = new WallLimit(this.loaded.case, deadline);
    const check = (): void => {
      const { status, value } = this.machine.getSnapshot();
      if (this.isOutOfTime || status !== "active" || value === "finishing" || !limit.isNear()) return;
      this.isOutOfTime = true;
      this.runLog.note("Stopping, to end within the limit on wall time.");
      this.stop();
    };
    this.runLog.wallLimit = limit;
    this.runLog.watchers.add(check);
    const timer = setInterval(check, WALL_CHECK_MILLISECONDS);
    check();
    return () => clearInterval(timer);
  }

  private async conclude(): Promise<Summary> {
    const { runLog, supervisor } = this;
    await toPromise(this.machine);
    const { value, context } = this.machine.getSnapshot();
    const failure = context.error instanceof DivergedError ? "diverged" : "failed";
    const status = value === "failed" ? failure : supervisor.hasEnded ? "finished" : "stopped";
    await supervisor.close();
    this.ending = status;
    if (status === "stopped" && runLog.hasBegun) this.remarkOnStop();
    const summary = { ...runLog.summary(status), ...(value === "failed" && { error: messageOf(context.error) }) };
    try {
      // A run that never began, such as a refused resume, leaves the folder as it was.
      if (runLog.hasBegun) writeSummary(this.folder, summary);
      else if (this.isOutOfTime && status === "stopped") this.markStopped(summary);
    } catch (error) {
      if (value !== "failed") throw error;
      runLog.warn(messageOf(error));
    }
    // After a takeover the report is the new holder's to write.
    if (runLog.hasBegun && this.folder.isHeld) this.report();
    if (value === "failed") throw context.error;
    return summary;
  }

  /** These stops exit like any other, but gain less than they seem to. A chain of such jobs might never end. */
  private remarkOnStop(): void {
    const { runLog } = this;
    const { checkpointStep = 0, step, stateHash, latest } = runLog;
    if (stateHash === null && checkpointStep < step)
      runLog.note(`No worker was there to write a checkpoint, so a resume goes back to step ${checkpointStep}.`);
    else if (this.isOutOfTime && !latest)
      runLog.note("The limit on wall time left no room for a single step. Give a longer --max-wall.");
  }

  /** The time ran out before the workers came. The next job needs the case, and a script needs the status. */
  private markStopped(summary: Summary): void {
    const earlier = storedSummary(this.folder.path);
    if (earlier?.status === "running")
      writeSummary(this.folder, { ...earlier, secondsLeft: undefined, status: "stopped" });
    if (existsSync(this.folder.file("case.yaml"))) return;
    this.folder.writeCase(this.loaded);
    writeSummary(this.folder, summary);
  }

  /** The results are whole without it, and `silt report` can make it later. */
  private report(): void {
    try {
      writeReport(this.folder.path);
    } catch (error) {
      this.runLog.warn(`No report was written: ${messageOf(error)}`);
    }
  }
}

/** The case that a run is to compute: on a resume, with the stored run's choices wherever the case makes none. */
export function caseToRun(given: LoadedCase, { out, mode, onNotice, review }: StartOptions): LoadedCase {
  const stored = mode === "resume" ? storedPhysics(out) : undefined;
  const loaded = stored ? reloadFor(given, stored) : given;
  for (const warning of loaded.warnings) if (!given.warnings.includes(warning)) onNotice?.("warning", warning);
  return { ...loaded, warnings: [...loaded.warnings, ...(review?.(loaded.case) ?? [])] };
}

/** Starts a case in this process. */
export function startRun(given: LoadedCase, options: StartOptions): Run {
  const loaded = caseToRun(given, options);
  const plan = planRun(loaded.case, options);
  const folder = RunFolder.open(options.out, options.mode ?? "new");
  return new Run(loaded, new EmbeddedPool(plan), () => plan, folder, options);
}
