import { randomUUID } from "node:crypto";
import { createActor, toPromise } from "xstate";
import type { LoadedCase } from "../src/case/case.js";
import { DivergedError, messageOf } from "../src/errors.js";
import type { Layout } from "../src/grid/layout.js";
import { serve } from "../src/messaging/calls.js";
import { Mailbox } from "../src/messaging/mailbox.js";
import { RunFolder } from "../src/output/run-folder.js";
import type { Summary } from "../src/output/summary.js";
import { Cast } from "./cast.js";
import { Coordinator } from "./coordinator/coordinator.js";
import { Journal, type Listener } from "./coordinator/journal.js";
import { coordinatorMachine } from "./coordinator/machine.js";
import { type PlanOptions, planRun } from "./plan.js";
import { COORDINATOR, RECORDER, REGISTRY } from "./protocol.js";
import { Recorder } from "./recorder/recorder.js";
import { Registry } from "./registry/registry.js";
import { type Pool, startInlinePool, startThreadPool } from "./worker/embedded.js";

export interface RunOptions extends PlanOptions, Listener {
  /** The run folder. */
  out: string;
  /** What to do if the folder holds a run. By default it is refused. */
  mode?: "new" | "resume" | "overwrite";
  /** Stops the run after the current step, with a checkpoint. */
  signal?: AbortSignal;
}

/** Runs a case in this process. Resolves with the summary of a finished or stopped run, and rejects with a SiltError. */
export async function runCase(loaded: LoadedCase, options: RunOptions): Promise<Summary> {
  const { layout, threads, inline } = planRun(loaded.case, options);
  const folder = RunFolder.open(options.out, options.mode ?? "new");
  const pool = inline ? startInlinePool() : startThreadPool(threads, layout.blockCount);
  try {
    return await runOnPool(loaded, layout, pool, folder, options);
  } finally {
    await pool.close();
    folder.close();
  }
}

/** Hosts the coordinator, registry and recorder on this thread, and places the blocks on the pool's workers. */
export async function runOnPool(
  loaded: LoadedCase,
  layout: Layout,
  pool: Pool,
  folder: RunFolder,
  options: Listener & { signal?: AbortSignal },
): Promise<Summary> {
  const scope = { run: randomUUID(), epoch: 0 };
  const mailboxes = [COORDINATOR, REGISTRY, RECORDER].map((name) => new Mailbox(pool.transport, scope, name));
  const [coordinatorMailbox, registryMailbox, recorderMailbox] = mailboxes;
  const journal = new Journal(loaded.case, layout, options);
  const coordinator = new Coordinator(coordinatorMailbox, loaded.case, layout, pool.workers, journal);
  const recorder = new Recorder(new Cast(recorderMailbox, layout), folder, loaded);
  const recorderIsIdle = serve(recorderMailbox, recorder);
  serve(registryMailbox, new Registry(registryMailbox, loaded.case, layout));
  pool.onLoss = (error) => coordinatorMailbox.close(error);

  const machine = createActor(coordinatorMachine, { input: coordinator }).start();
  const stop = (): void => machine.send({ type: "stop" });
  if (options.signal?.aborted) stop();
  options.signal?.addEventListener("abort", stop);
  await toPromise(machine);
  options.signal?.removeEventListener("abort", stop);

  for (const mailbox of mailboxes) mailbox.close();
  await recorderIsIdle();
  recorder.close();
  const { error } = machine.getSnapshot().context;
  if (error === undefined) {
    const summary = journal.summary(coordinator.hasEnded ? "finished" : "stopped");
    recorder.summarise(summary);
    return summary;
  }
  try {
    recorder.summarise({
      ...journal.summary(error instanceof DivergedError ? "diverged" : "failed"),
      error: messageOf(error),
    });
  } catch (second) {
    journal.warn(messageOf(second));
  }
  throw error;
}
