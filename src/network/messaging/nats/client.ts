// The nats client logs in and keeps a connection alive. Messages go round it, since it copies each several times, and
// the faults of its version 2.29.3 are mended from inside. That is why package.json pins it.
import { createConnection, type Socket } from "node:net";
import type { ConnectionOptions } from "nats";
import { NatsConnectionImpl, ProtocolHandler, setTransportFactory } from "nats/lib/src/nats-base-client.js";
import { NodeTransport, nodeResolveHost } from "nats/lib/src/node_transport.js";
import { type StreamListener, StreamReader } from "./reader.js";

/** What a connection's owner shares with each of the sockets that the client opens for it in turn. */
export interface SocketOwner {
  /** Set before closing, since the client would still dial a name's other addresses. */
  isCut: boolean;
  /** The latest one. */
  socket?: Socket;
  /** Gets the words of every error from the server, of which the client passes on only a code. */
  onServerError(text: string): void;
  onMessage: StreamListener["onMessage"];
}

type OwnedOptions = ConnectionOptions & { owner?: SocketOwner };

/** Hands messages straight to the owner, and lets go of its socket at once, whatever state that is in. */
class PromptTransport extends NodeTransport {
  /** A TLS socket ends with the plain one beneath it. */
  private plain?: Socket;
  private readonly reader = new StreamReader({
    onMessage: (subscription, reply, data) => this.owner.onMessage(subscription, reply, data),
    onLine: (line) => {
      this.yields.push(line);
      this.signal.resolve();
    },
  });

  private get owner(): SocketOwner {
    return (this.options as OwnedOptions).owner as SocketOwner;
  }

  /** The client's own keeps the socket to itself until it has connected. */
  override dial({ hostname: host, port }: { hostname: string; port: number }): Promise<Socket> {
    return new Promise((resolve, reject) => {
      if (this.owner.isCut) throw new Error("the connection was closed");
      const onread = {
        buffer: (): Buffer => this.reader.room(),
        callback: (count: number, room: Uint8Array): boolean => {
          if (this.connected) this.reader.advance(count);
          // The client waits for the server's greeting as an event.
          else socket.emit("data", Buffer.from(room.subarray(0, count)));
          return true;
        },
      };
      const socket = createConnection({ host, port, noDelay: true, onread }, () => resolve(socket));
      this.plain = socket.on("error", reject).on("close", () => reject(new Error("the dial was given up")));
      this.owner.socket = socket;
    });
  }

  override setupHandlers(): void {
    super.setupHandlers();
    // Only a TLS socket has these events.
    this.socket.removeAllListeners("data").on("data", (bytes) => this.reader.write(bytes));
    this.owner.socket = this.socket;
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

// The factory is shared with any other user of the client in this process, whose connections have no owner.
const { prepare } = ProtocolHandler.prototype as unknown as { prepare(): unknown };
Object.assign(ProtocolHandler.prototype, {
  prepare(this: ProtocolHandler): unknown {
    const Kind = (this.options as OwnedOptions).owner ? PromptTransport : NodeTransport;
    setTransportFactory({ factory: () => new Kind(), dnsResolveFn: nodeResolveHost });
    return prepare.call(this);
  },
});
setTransportFactory({ factory: () => new NodeTransport(), dnsResolveFn: nodeResolveHost });

export function connectFor(owner: SocketOwner, options: ConnectionOptions): Promise<NatsConnectionImpl> {
  return NatsConnectionImpl.connect({ ...options, owner } as OwnedOptions) as Promise<NatsConnectionImpl>;
}
