import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError, messageOf } from "../../errors.js";
import { addressOf, type Endpoint, type Listening } from "../control/endpoint.js";
import type { Metrics } from "./metrics.js";

/** /healthz answers while the process does; /readyz while `isReady` holds. */
export async function serveMetrics(
  endpoint: Endpoint,
  { registry }: Metrics,
  isReady: () => boolean,
): Promise<Listening> {
  const server = createServer(async ({ url = "" }, response) => {
    const [path] = url.split("?");
    if (path === "/metrics") response.setHeader("content-type", registry.contentType).end(await registry.metrics());
    else if (path === "/healthz" || (path === "/readyz" && isReady())) response.end("ok\n");
    else if (path === "/readyz") response.writeHead(503).end("not ready\n");
    else response.writeHead(404).end("Try /metrics, /healthz or /readyz.\n");
  });
  try {
    await once(server.listen(endpoint.port, endpoint.host), "listening");
  } catch (error) {
    throw new InputError(
      `Cannot serve metrics on ${addressOf(endpoint)}: ${messageOf(error)}. Choose another --metrics.`,
    );
  }
  return {
    address: addressOf({ ...endpoint, port: (server.address() as AddressInfo).port }),
    async close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
