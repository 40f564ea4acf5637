import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { WallLimit } from "../../services/coordinator/wall-limit.js";
import { type Run, type StartOptions, startRun } from "../../services/run.js";
import { brief, briefDuration } from "../brief.js";
import type { LoadedCase } from "../case/case.js";
import { folderName } from "../case/name.js";
import { InputError } from "../errors.js";
import { storedPhysics } from "../output/checkpoint/stored-physics.js";
import { reviewCase } from "../planning/advice.js";
import { describeLayout } from "../planning/describe.js";
import { planRun } from "../planning/plan.js";
import { ProgressDisplay } from "./display.js";
import { chooseLog, log, logOption } from "./log.js";
import { brokerOptionsOf, grpcOptions, metricsOption, type NatsOptions, natsOptions } from "./network-options.js";
import {
  type CaseOptions,
  caseOptions,
  type FolderOptions,
  maxWallOption,
  modeOf,
  openCase,
  parseCount,
  switchOption,
  valueOption,
} from "./options.js";
import { RunServers, type ServerOptions } from "./run-servers.js";
import { checkpointOnSignal, STOPPING_NOTICE, stopOnSignals } from "./signals.js";
import { storedRunAt } from "./stored-run.js";

interface Options extends CaseOptions, FolderOptions, NatsOptions, ServerOptions {
  workers?: number;
  wait: number;
  maxWall?: number;
  log?: string;
}

/** How long a run tries to reach its broker at first, unless --wait is shorter. */
const DIAL_SECONDS = 20;

function parseSeconds(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Give a number of seconds.");
  return Number(text);
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run a case")
    .argument("<case>", "a YAML or JSON case file, or with --resume a run folder")
    .action(run);
  const options = [
    valueOption("--out <dir>", "the run folder (default: runs/<name>)"),
    switchOption("--resume", "go on from the newest sound checkpoint in the folder"),
    switchOption("--overwrite", "replace the run that the folder holds"),
    maxWallOption(),
    ...caseOptions(),
    ...natsOptions(),
    valueOption("--workers <N>", "with --nats, the workers to wait for (default: 1)").argParser(parseCount),
    valueOption("--wait <seconds>", "how long to wait when no worker is left").argParser(parseSeconds).default(60),
    ...grpcOptions("server"),
    metricsOption(),
    logOption(),
  ];
  for (const option of options) command.addOption(option);
}

/** Resolves with nothing if a signal comes, or the time is up, before the broker answers. */
async function startLocalOrCluster(
  loaded: LoadedCase,
  options: Options,
  shared: StartOptions,
  servers: RunServers,
): Promise<Run | undefined> {
  if (options.nats === undefined) {
    log("info", `${loaded.case.name}: ${describeLayout(planRun(loaded.case, shared))}`);
    return startRun(loaded, shared);
  }
  const { Broker } = await import("../network/messaging/nats/broker.js");
  const { startClusterRun } = await import("../../services/cluster/cluster-run.js");
  const limit = new WallLimit(loaded.case, shared.deadline ?? Number.POSITIVE_INFINITY);
  const broker = await Broker.connect(brokerOptionsOf(options.nats, options), options.cluster, {
    seconds: Math.min(options.wait, DIAL_SECONDS),
    isCancelled: () => shared.signal?.aborted || limit.isNear(),
    warn: (message) => shared.onNotice?.("warning", message),
  });
  if (!broker) return undefined;
  servers.metrics?.exposeBroker(broker);
  try {
    return startClusterRun(loaded, broker, { ...shared, workers: options.workers ?? 1, waitSeconds: options.wait });
  } catch (error) {
    await broker.close();
    throw error;
  }
}

async function run(path: string, options: Options, command: Command): Promise<void> {
  const started = performance.now();
  const isCluster = options.nats !== undefined;
  chooseLog(options.log, isCluster || options.grpc !== undefined || options.metrics !== undefined);
  if (options.workers !== undefined && !isCluster)
    throw new InputError("--workers needs --nats. On one machine, use --threads.");
  const display = new ProgressDisplay();
  const signal = stopOnSignals(() => display.onNotice("info", STOPPING_NOTICE));
  const mode = modeOf(options);
  // A folder on the command line beats SILT_OUT.
  const stored = storedRunAt(path, mode, command.getOptionValueSource("out") === "cli" ? options.out : undefined);
  const folderOf = (name: string): string => stored?.out ?? options.out ?? join("runs", folderName(name));
  const availableBytes = isCluster ? Number.POSITIVE_INFINITY : undefined;
  const loaded = await openCase(stored?.casePath ?? path, options.set, availableBytes, (name) =>
    mode === "resume" ? storedPhysics(folderOf(name)) : undefined,
  );
  const out = folderOf(loaded.case.name);
  const warnings = reviewCase(loaded.case);
  for (const warning of [...loaded.warnings, ...warnings]) log("warning", warning);
  let running: Run | undefined;
  const shared: StartOptions = {
    threads: options.threads,
    blocks: options.blocks ?? stored?.blocks,
    out,
    mode,
    signal,
    deadline: options.maxWall,
    review: () => warnings,
    onProgress: (progress) => display.onProgress(progress),
    onNotice(level, message) {
      display.onNotice(level, message);
      if (level !== "warning") return;
      // The broker and the pool warn through here, not through the run's log.
      if (running) running.runLog.keep([message]);
      else warnings.push(message);
    },
  };
  const servers = new RunServers();
  try {
    await servers.open(options);
    running = await startLocalOrCluster(loaded, options, shared, servers);
    if (!running) {
      log("info", `Stopped before the broker answered. Nothing in ${out} has changed.`);
      return;
    }
    servers.attach(checkpointOnSignal(running));
    const summary = await running.done.finally(() => display.close());
    const ending = summary.status === "finished" ? "Finished" : "Stopped";
    const took = briefDuration((performance.now() - started) / 1000);
    log(
      "info",
      `${ending} at step ${summary.steps} (t = ${brief(summary.time)}) after ${took}. Results are in ${out}.`,
    );
    if (summary.status === "stopped") log("info", "Add --resume to go on.");
  } finally {
    await servers.close();
  }
}
