import { type Client, status } from "@grpc/grpc-js";

const REST_MILLISECONDS = 1000;
const CHECK_SECONDS = 5;
/** One miss proves nothing: this process may have been suspended itself. */
const MOST_MISSES = 2;
export const FROZEN_SECONDS = MOST_MISSES * CHECK_SECONDS;

const asItIs = (bytes: Buffer): Buffer => bytes;

/**
 * Cancels a call once its server has stopped answering health checks. The kernel keeps a suspended process's
 * connections open, and even accepts new ones, on which gRPC's own keepalive never starts.
 */
export class Liveness {
  isLost = false;
  private isStopped = false;
  private timer?: NodeJS.Timeout;
  private pending?: { cancel(): void };

  constructor(
    private readonly client: Client,
    private readonly call: { cancel(): void },
  ) {
    this.check(0);
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.pending?.cancel();
  }

  /** An empty request asks after the whole server. Any ending but silence is the call's own to report. */
  private check(misses: number): void {
    const [path, deadline] = ["/grpc.health.v1.Health/Check", Date.now() + 1000 * CHECK_SECONDS];
    this.pending = this.client.makeUnaryRequest(path, asItIs, asItIs, Buffer.alloc(0), { deadline }, (error) => {
      if (this.isStopped) return;
      if (error?.code !== status.DEADLINE_EXCEEDED) this.timer = setTimeout(() => this.check(0), REST_MILLISECONDS);
      else if (misses + 1 < MOST_MISSES) this.check(misses + 1);
      else {
        this.isLost = true;
        this.call.cancel();
      }
    });
  }
}
