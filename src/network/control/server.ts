import { once } from "node:events";
import { MessageChannel, type MessagePort, Worker as Thread } from "node:worker_threads";
import { InputError, messageOf } from "../../errors.js";
import { packagePath } from "../../package-path.js";
import { addressOf, type Endpoint, isLoopback, type Listening, type Security } from "./endpoint.js";
import type { ControlServiceServer } from "./generated/silt/v1/control.js";
import { answerCalls } from "./relay.js";

export interface ServerSetup {
  endpoint: Endpoint;
  security: Security;
  calls: MessagePort;
}

/** Serves from a thread of its own, so that a client can tell a busy run from a frozen one. */
export async function serveControl(
  endpoint: Endpoint,
  security: Security,
  service: ControlServiceServer,
): Promise<Listening> {
  if (!isLoopback(endpoint) && !security.token && !security.ca) {
    throw new InputError(
      `--grpc ${addressOf(endpoint)} is not a loopback address, so anyone who reaches it could stop the run. ` +
        "Set a token (SILT_GRPC_TOKEN or --grpc-token-file), or require client certificates (--grpc-ca).",
    );
  }
  if (security.ca !== undefined && (security.cert === undefined || security.key === undefined))
    throw new InputError("Client certificates need TLS. Give --grpc-cert and --grpc-key with --grpc-ca.");
  const { port1, port2: calls } = new MessageChannel();
  const thread = new Thread(packagePath("dist", "src", "network", "control", "server-thread.js"), {
    workerData: { endpoint, security, calls } satisfies ServerSetup,
    transferList: [calls],
    execArgv: [],
    // The default reserves several times as much address space, which `ulimit -v` counts.
    resourceLimits: { codeRangeSizeMb: 32 },
  });
  const [port] = await once(thread, "message").catch((error) => {
    throw new InputError(
      `Cannot serve the control API on ${addressOf(endpoint)}: ${messageOf(error)}. Check --grpc and its files.`,
    );
  });
  // The run can go on without it.
  thread.on("error", (error) => process.emitWarning(`The control API has failed: ${messageOf(error)}`));
  const exited = new Promise((resolve) => thread.once("exit", resolve));
  answerCalls(port1, service);
  // The calls under way finish first.
  const close = async (): Promise<void> => {
    thread.postMessage(null);
    await exited;
  };
  return { address: addressOf({ ...endpoint, port }), close };
}
