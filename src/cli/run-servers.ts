import { exposeRun } from "../../services/control/run-metrics.js";
import type { Run } from "../../services/run.js";
import type { Endpoint } from "../network/control/endpoint.js";
import type { Metrics } from "../network/metrics/metrics.js";
import { log } from "./log.js";
import { type GrpcOptions, grpcSecurityOf } from "./network-options.js";

export interface ServerOptions extends GrpcOptions {
  metrics?: Endpoint;
}

/** Starts the metrics server. Its libraries are loaded only here, which keeps other commands quick to start. */
export async function openMetrics(
  endpoint: Endpoint,
  isReady: () => boolean,
): Promise<[Metrics, { close(): Promise<void> }]> {
  const { Metrics } = await import("../network/metrics/metrics.js");
  const { serveMetrics } = await import("../network/metrics/server.js");
  const metrics = new Metrics();
  const server = await serveMetrics(endpoint, metrics, isReady);
  log("info", `Metrics are at http://${server.address}/metrics`);
  return [metrics, server];
}

/** The control API and the metrics of a run. They listen first, so that a bad address leaves the folder untouched. */
export class RunServers {
  metrics?: Metrics;
  private run?: Run;
  private announce?: (run: Run) => void;
  private readonly servers: { close(): Promise<void> }[] = [];

  async open(options: ServerOptions): Promise<void> {
    if (options.grpc) {
      const { serveControl } = await import("../network/control/server.js");
      const { controlService } = await import("../../services/control/control-service.js");
      const started = new Promise<Run>((resolve) => {
        this.announce = resolve;
      });
      const server = await serveControl(options.grpc, grpcSecurityOf(options), controlService(started));
      this.servers.push(server);
      log("info", `The control API is at ${server.address}`);
    }
    if (options.metrics) {
      const [metrics, server] = await openMetrics(options.metrics, () =>
        ["running", "paused"].includes(this.run?.state ?? ""),
      );
      this.metrics = metrics;
      this.servers.push(server);
    }
  }

  attach(run: Run): void {
    this.run = run;
    this.announce?.(run);
    if (this.metrics) exposeRun(this.metrics, run);
  }

  async close(): Promise<void> {
    await Promise.all(this.servers.map((server) => server.close()));
  }
}
