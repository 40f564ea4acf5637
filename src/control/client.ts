import { isIP } from "node:net";
import { checkServerIdentity } from "node:tls";
import { credentials, Metadata, type ServiceError, status } from "@grpc/grpc-js";
import { ClusterError, InputError, messageOf, type SiltError } from "../errors.js";
import { addressOf, bufferOf, type Endpoint, type Security } from "./endpoint.js";
import { ControlServiceClient, type Status } from "./generated/silt/v1/control.js";

export type Order = "getStatus" | "pause" | "resume" | "checkpoint" | "stop";

const CONNECT_MILLISECONDS = 5000;

/** A connection to a live run. */
export class Control {
  private readonly client: ControlServiceClient;
  private readonly metadata = new Metadata();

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
        // TLS forbids an address as the name that a client announces, and Node.js warns of it.
        "grpc.ssl_target_name_override": isIP(endpoint.host) ? "silt.invalid" : endpoint.host,
      });
    } catch (error) {
      throw new InputError(`Cannot use the TLS files for the control API: ${messageOf(error)}.`);
    }
    if (token) this.metadata.set("authorization", `Bearer ${token}`);
  }

  /** Orders wait for a step or a checkpoint, however long, so only the status call that comes first has a deadline. */
  async order(name: Order): Promise<Status> {
    const current = await this.call("getStatus", { deadline: Date.now() + CONNECT_MILLISECONDS });
    return name === "getStatus" ? current : this.call(name, {});
  }

  async *watch(intervalSeconds: number): AsyncGenerator<Status> {
    try {
      yield* this.client.watchProgress({ intervalSeconds }, this.metadata);
    } catch (error) {
      throw this.explain(error as ServiceError);
    }
  }

  close(): void {
    this.client.close();
  }

  private call(name: Order, options: { deadline?: number }): Promise<Status> {
    return new Promise((resolve, reject) => {
      this.client[name]({}, this.metadata, options, (error, reply) =>
        error ? reject(this.explain(error)) : resolve(reply),
      );
    });
  }

  private explain({ code, details }: ServiceError): SiltError {
    const address = addressOf(this.endpoint);
    if (code === status.UNAUTHENTICATED)
      return new ClusterError(`The run at ${address} refused the call: ${details}. Set SILT_GRPC_TOKEN.`);
    if (code === status.FAILED_PRECONDITION) return new ClusterError(details);
    return new ClusterError(
      `Cannot reach a run at ${address}: ${details}. Check that it was started with --grpc, and the TLS options.`,
    );
  }
}
