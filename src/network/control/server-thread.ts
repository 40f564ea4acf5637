// The thread that serves gRPC. It answers health checks itself, however long a step holds the main thread.
import { createHash, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";
import { parentPort, workerData } from "node:worker_threads";
import {
  logVerbosity,
  Server,
  ServerCredentials,
  ServerInterceptingCall,
  type ServerInterceptor,
  setLogVerbosity,
  status,
} from "@grpc/grpc-js";
import { HealthImplementation } from "grpc-health-check";
import { addressOf, bufferOf, type Security } from "./endpoint.js";
import { ControlServiceService } from "./generated/silt/v1/control.js";
import { relayedService } from "./relay.js";
import type { ServerSetup } from "./server.js";

const SERVICE = "silt.v1.ControlService";
/** How long the calls under way get to finish when the server closes. */
const PATIENCE_MILLISECONDS = 2000;

/** The health service stays open, since probes have no token and it tells nothing of the run. */
function requireToken(token: string): ServerInterceptor {
  // Digests have equal lengths, so the comparison takes the same time whatever was sent.
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return ({ path }, call) =>
    new ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata, accept) {
            const given = digest(String(metadata.get("authorization")[0]));
            if (path.startsWith("/grpc.health.") || timingSafeEqual(given, digest(`Bearer ${token}`))) accept(metadata);
            else call.sendStatus({ code: status.UNAUTHENTICATED, details: "the token is missing or wrong" });
          },
        }),
    });
}

function credentialsOf({ ca, cert, key }: Security): ServerCredentials {
  if (cert === undefined || key === undefined) return ServerCredentials.createInsecure();
  return ServerCredentials.createSsl(
    bufferOf(ca),
    [{ cert_chain: Buffer.from(cert), private_key: Buffer.from(key) }],
    ca !== undefined,
  );
}

const { endpoint, security, calls } = workerData as ServerSetup;
setLogVerbosity(logVerbosity.NONE);
const server = new Server({
  interceptors: security.token ? [requireToken(security.token)] : [],
  "grpc.so_reuseport": 0,
});
server.addService(ControlServiceService, relayedService(calls));
new HealthImplementation({ "": "SERVING", [SERVICE]: "SERVING" }).addToServer(server);
parentPort?.postMessage(await promisify(server.bindAsync.bind(server))(addressOf(endpoint), credentialsOf(security)));
parentPort?.once("message", () => {
  // This ends only the thread.
  const end = (): void => process.exit();
  setTimeout(end, PATIENCE_MILLISECONDS);
  server.tryShutdown(end);
});
