import { AsyncLocalStorage } from "node:async_hooks";
import { subscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";

const owner = new AsyncLocalStorage<Set<Socket>>();
subscribe("net.client.socket", (message) => void owner.getStore()?.add((message as { socket: Socket }).socket));

/** The sockets that gRPC opens. It never closes one whose dial or TLS handshake hangs, so the process could not exit. */
export class OpenSockets {
  private readonly sockets = new Set<Socket>();

  /** Notes every socket that `act` opens, now or later. */
  follow<Result>(act: () => Result): Result {
    return owner.run(this.sockets, act);
  }

  destroy(): void {
    for (const socket of this.sockets) socket.destroy();
  }
}
