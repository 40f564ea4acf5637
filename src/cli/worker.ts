import type { Command } from "commander";
import { WorkerProcess } from "../../services/cluster/worker-process.js";
import { Threads } from "../../services/worker/threads.js";
import { InputError } from "../errors.js";
import type { Endpoint } from "../network/control/endpoint.js";
import type { Broker } from "../network/messaging/nats/broker.js";
import { usableCores } from "../planning/machine/cores.js";
import { chooseLog, log, logOption } from "./log.js";
import { brokerOptionsOf, metricsOption, type NatsOptions, natsOptions } from "./network-options.js";
import { threadsOption } from "./options.js";
import { openMetrics } from "./run-servers.js";
import { stopOnSignals } from "./signals.js";

interface Options extends NatsOptions {
  threads?: number;
  metrics?: Endpoint;
  log?: string;
}

export function addWorkerCommand(program: Command): void {
  const command = program.command("worker").description("compute blocks for the runs on a NATS broker").action(work);
  for (const option of [...natsOptions(), threadsOption(), metricsOption(), logOption()]) command.addOption(option);
}

async function work(options: Options): Promise<void> {
  chooseLog(options.log, true);
  if (options.nats === undefined) throw new InputError("A worker needs a broker. Give --nats URL, or set SILT_NATS.");
  const signal = stopOnSignals(() => log("info", "Leaving once any blocks here have been handed over."));
  let broker: Broker | undefined;
  const [metrics, server] = options.metrics
    ? await openMetrics(options.metrics, () => broker?.isConnected ?? false)
    : [];
  try {
    const nats = await import("../network/messaging/nats/broker.js");
    const access = { options: brokerOptionsOf(options.nats, options), cluster: options.cluster };
    broker = await nats.Broker.connect(access.options, access.cluster, {
      seconds: Number.POSITIVE_INFINITY,
      isCancelled: () => signal.aborted,
      warn: (message) => log("warning", message),
    });
    if (!broker) return;
    let step = 0;
    const worker = new WorkerProcess(broker, {
      threads: options.threads ?? usableCores(),
      startThreads: (subjects, host) => new Threads(subjects, host, { access }),
      onNotice: log,
      onReport(reached, report) {
        step = reached;
        metrics?.count(report);
      },
    });
    metrics?.exposeBroker(broker);
    metrics?.expose("worker_step", "The last step that a block here finished", () => step);
    metrics?.expose("worker_serving", "1 while the worker serves a run", () => Number(worker.isServing));
    await worker.serve(signal);
  } finally {
    await server?.close();
  }
}
