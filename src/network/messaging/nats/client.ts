// The nats client, with the faults of its version 2.29.3 mended from inside. That is why package.json pins it.
import { createConnection, type Socket } from "node:net";
import type { ConnectionOptions, NatsConnection } from "nats";
import { NatsConnectionImpl, ProtocolHandler, setTransportFactory } from "nats/lib/src/nats-base-client.js";
import { NodeTransport, nodeResolveHost } from "nats/lib/src/node_transport.js";

/** What a connection's owner shares with each of the sockets that the client opens for it in turn. */
export interface SocketOwner {
  /** Set before closing, since the client would still dial a name's other addresses. */
  isCut: boolean;
  /** Gets the words of every error from the server, of which the client passes on only a code. */
  onServerError(text: string): void;
}

type OwnedOptions = ConnectionOptions & { owner?: SocketOwner };

/** Lets go of its socket at once, whatever state that is in. */
class PromptTransport extends NodeTransport {
  /** A TLS socket ends with the plain one beneath it. */
  private plain?: Socket;

  /** The client's own keeps the socket to itself until it has connected. */
  override dial({ hostname, port }: { hostname: string; port: number }): Promise<Socket> {
    return new Promise((resolve, reject) => {
      if ((this.options as OwnedOptions).owner?.isCut) throw new Error("the connection was closed");
      const socket = createConnection({ host: hostname, port, noDelay: true }, () => resolve(socket));
      this.plain = socket.on("error", reject).on("close", () => reject(new Error("the dial was given up")));
    });
  }

  /** The client's own does nothing before the handshake is over, so a dial that timed out would stay open. */
  override close(error?: Error): Promise<void> {
    if (!this.connected) this.plain?.destroy();
    return super.close(error);
  }

  /** The client's own first waits for what is queued to leave, which a silent server never lets it. */
  override disconnect(): void {
    void this.close();
  }
}

const { processError } = ProtocolHandler.prototype;
ProtocolHandler.prototype.processError = function (this: ProtocolHandler, bytes: Uint8Array): void {
  (this.options as OwnedOptions).owner?.onServerError(Buffer.from(bytes).toString());
  processError.call(this, bytes);
};

export function connectFor(owner: SocketOwner, options: ConnectionOptions): Promise<NatsConnection> {
  setTransportFactory({ factory: () => new PromptTransport(), dnsResolveFn: nodeResolveHost });
  return NatsConnectionImpl.connect({ ...options, owner } as OwnedOptions);
}
