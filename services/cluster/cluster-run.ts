import type { LoadedCase } from "../../src/case/case.js";
import type { Bus } from "../../src/network/messaging/bus.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { type Plan, planRun } from "../../src/planning/plan.js";
import type { Resources } from "../pool.js";
import { caseToRun, Run, type RunOptions } from "../run.js";
import { WorkerPool, type WorkerPoolOptions } from "./worker-pool.js";

/** Starts a case on the workers of a broker. The run closes the broker when it ends. */
export function startClusterRun(given: LoadedCase, broker: Bus, options: RunOptions & WorkerPoolOptions): Run {
  const loaded = caseToRun(given, options);
  const { blocks } = options;
  const planFor = (resources: Resources): Plan => planRun(loaded.case, { ...resources, blocks });
  // A layout that cannot work is refused before the wait for workers.
  planFor({ threads: options.workers, bytes: Number.POSITIVE_INFINITY });
  const folder = RunFolder.open(options.out, options.mode ?? "new");
  return new Run(loaded, new WorkerPool(broker, options), planFor, folder, options);
}
