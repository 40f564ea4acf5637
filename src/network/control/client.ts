import { isIP } from "node:net";
import { checkServerIdentity } from "node:tls";
import { credentials, Metadata, type ServiceError, status } from "@grpc/grpc-js";
import { ClusterError, InputError, messageOf, type SiltError } from "../../errors.js";
import { addressOf, bufferOf, type Endpoint, type Security } from "./endpoint.js";
import { ControlServiceClient, type Status } from "./generated/silt/v1/control.js";
import { FROZEN_SECONDS, Liveness } from "./liveness.js";
import { OpenSockets } from "./open-sockets.js";

export type Order = "getStatus" | "pause" | "resume" | "checkpoint" | "stop";

/** A connection to a live run. */
export class Control {
  private readonly client: ControlServiceClient;
  private readonly metadata = new Metadata();
  private readonly sockets = new OpenSockets();

  constructor(
    private readonly endpoint: Endpoint,
    { token, ca, cert, key }: Security,
  ) {
    try {
      const channel =
        ca || cert
          ? credentials.createSsl(bufferOf(ca), bufferOf(key), bufferOf(cert), {
              checkServerIdentity: (_, certificate) => checkServerIdentity(endpoint.host, certificate),
            })
          : credentials.createInsecure();
      this.client = new ControlServiceClient(addressOf(endpoint), channel, {
        "grpc.enable_http_proxy": 0,
        // Its sockets end with it, so no other client may share them.
        "grpc.use_local_subchannel_pool": 1,
        // TLS forbids an address as the name that a client announces, and Node.js warns of it.
        "grpc.ssl_target_name_override": isIP(endpoint.host) ? "silt.invalid" : endpoint.host,
      });
    } catch (error) {
      throw new InputError(`Cannot use the TLS files for the control API: ${messageOf(error)}.`);
    }
    if (token) this.metadata.set("authorization", `Bearer ${token}`);
  }

  /** An order waits for a step or a checkpoint however long, while the run's process is alive. */
  async order(name: Order): Promise<Status> {
    let liveness: Liveness | undefined;
    try {
      return await new Promise((resolve, reject) => {
        const call = this.sockets.follow(() =>
          this.client[name]({}, this.metadata, (error, reply) => (error ? reject(error) : resolve(reply))),
        );
        liveness = new Liveness(this.client, call);
      });
    } catch (error) {
      throw this.explain(error as ServiceError, liveness);
    } finally {
      liveness?.stop();
    }
  }

  async *watch(intervalSeconds: number): AsyncGenerator<Status> {
    const call = this.sockets.follow(() => this.client.watchProgress({ intervalSeconds }, this.metadata));
    const liveness = new Liveness(this.client, call);
    try {
      yield* call;
    } catch (error) {
      throw this.explain(error as ServiceError, liveness);
    } finally {
      liveness.stop();
    }
  }

  close(): void {
    this.client.close();
    this.sockets.destroy();
  }

  private explain({ code, details }: ServiceError, liveness?: Liveness): SiltError {
    const address = addressOf(this.endpoint);
    if (liveness?.isLost) {
      return new ClusterError(
        `The run at ${address} has not answered for ${FROZEN_SECONDS} s. ` +
          "Check that its process is not suspended, and that its machine is up.",
      );
    }
    if (code === status.UNAUTHENTICATED)
      return new ClusterError(`The run at ${address} refused the call: ${details}. Set SILT_GRPC_TOKEN.`);
    if (code === status.FAILED_PRECONDITION) return new ClusterError(details);
    return new ClusterError(
      `Cannot reach a run at ${address}: ${details}. Check that it was started with --grpc, and the TLS options.`,
    );
  }
}
