import { createHash, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";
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
import { InputError, messageOf } from "../errors.js";
import { addressOf, bufferOf, type Endpoint, isLoopback, type Security } from "./endpoint.js";
import { type ControlServiceServer, ControlServiceService } from "./generated/silt/v1/control.js";

const SERVICE = "silt.v1.ControlService";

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
  if (cert === undefined || key === undefined) {
    if (ca !== undefined)
      throw new InputError("Client certificates need TLS. Give --grpc-cert and --grpc-key with --grpc-ca.");
    return ServerCredentials.createInsecure();
  }
  return ServerCredentials.createSsl(
    bufferOf(ca),
    [{ cert_chain: Buffer.from(cert), private_key: Buffer.from(key) }],
    ca !== undefined,
  );
}

export interface ControlServer {
  address: string;
  /** Lets the calls under way finish first. */
  close(): Promise<void>;
}

export async function serveControl(
  endpoint: Endpoint,
  security: Security,
  service: ControlServiceServer,
): Promise<ControlServer> {
  if (!isLoopback(endpoint) && !security.token && !security.ca) {
    throw new InputError(
      `--grpc ${addressOf(endpoint)} is not a loopback address, so anyone who reaches it could stop the run. ` +
        "Set a token (SILT_GRPC_TOKEN or --grpc-token-file), or require client certificates (--grpc-ca).",
    );
  }
  setLogVerbosity(logVerbosity.NONE);
  const credentials = credentialsOf(security);
  const server = new Server({
    interceptors: security.token ? [requireToken(security.token)] : [],
    "grpc.so_reuseport": 0,
  });
  server.addService(ControlServiceService, service);
  new HealthImplementation({ "": "SERVING", [SERVICE]: "SERVING" }).addToServer(server);
  try {
    const port = await promisify(server.bindAsync.bind(server))(addressOf(endpoint), credentials);
    const close = async (): Promise<void> => {
      const patience = setTimeout(() => server.forceShutdown(), 1000);
      await new Promise((resolve) => server.tryShutdown(resolve));
      clearTimeout(patience);
    };
    return { address: addressOf({ ...endpoint, port }), close };
  } catch (error) {
    server.forceShutdown();
    throw new InputError(
      `Cannot serve the control API on ${addressOf(endpoint)}: ${messageOf(error)}. Check --grpc and its files.`,
    );
  }
}
