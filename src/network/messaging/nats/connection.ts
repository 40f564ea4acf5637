import type { Socket } from "node:net";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { type ConnectionOptions, credsAuthenticator } from "nats";
import type { NatsConnectionImpl } from "nats/lib/src/nats-base-client.js";
import { connectFor, type SocketOwner } from "./client.js";
import type { Server } from "./servers.js";

const LINE_END = Buffer.from("\r\n");
/** Up to this many bytes, joining a message's parts costs less than writing each. */
const LARGEST_JOINED = 2 ** 12;

function tlsOptions({ tls, hosts }: Server): ConnectionOptions["tls"] {
  const identity = {
    // For a server given by its address the client names no host, and Node.js would expect "localhost".
    checkServerIdentity(_: string, certificate: PeerCertificate): Error | undefined {
      const errors = hosts.map((host) => checkServerIdentity(host, certificate));
      return errors.includes(undefined) ? undefined : errors[0];
    },
  };
  return tls && { ...tls, ...identity };
}

function connectionOptions(server: Server): ConnectionOptions {
  return {
    servers: server.address,
    token: server.token,
    user: server.user,
    pass: server.password,
    authenticator: server.credentials ? credsAuthenticator(Buffer.from(server.credentials)) : undefined,
    tls: tlsOptions(server),
    name: "silt",
    timeout: 5000,
    // The client would take the servers in turn, and log in to all alike.
    reconnect: false,
    ignoreClusterUpdates: true,
    // A connection that a partition has cut gives no error, so it is found out by its silence.
    pingInterval: 2000,
    maxPingOut: 3,
  };
}

/** One login to one server. It ends with its socket, and what is written after that is lost. */
export class Connection {
  private constructor(
    readonly server: Server,
    private readonly client: NatsConnectionImpl,
    private readonly socket: Socket,
  ) {}

  static async open(server: Server, owner: SocketOwner): Promise<Connection> {
    const client = await connectFor(owner, connectionOptions(server));
    // If one of a name's addresses hangs up during the login, the client closes, yet goes on to the next.
    if (client.isClosed()) {
      owner.socket?.destroy();
      throw Object.assign(new Error("it hung up"), { code: "EPIPE" });
    }
    return new Connection(server, client, owner.socket as Socket);
  }

  get largestPayload(): number {
    return this.client.protocol.info?.max_payload ?? 0;
  }

  /** The addresses of the servers that this one is joined to, unless it keeps them to itself. */
  get advertised(): string[] {
    return this.client.protocol.info?.connect_urls ?? [];
  }

  closed(): Promise<unknown> {
    return this.client.closed();
  }

  /** The parts leave at once, and must stay as they are until `onWritten`. */
  publish(subject: string, parts: readonly Uint8Array[], reply = "", onWritten?: () => void): void {
    const { socket } = this;
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    if (!socket.writable || length > this.largestPayload) return;
    const line = Buffer.from(`PUB ${subject} ${reply && `${reply} `}${length}\r\n`);
    if (length <= LARGEST_JOINED) {
      socket.write(Buffer.concat([line, ...parts, LINE_END]));
      onWritten?.();
      return;
    }
    socket.cork();
    for (const part of [line, ...parts]) socket.write(part);
    socket.write(LINE_END, onWritten);
    socket.uncork();
  }

  subscribe(subject: string, id: number): void {
    if (this.socket.writable) this.socket.write(`SUB ${subject} ${id}\r\n`);
  }

  unsubscribe(id: number): void {
    if (this.socket.writable) this.socket.write(`UNSUB ${id}\r\n`);
  }

  /** Gives what is queued a moment to leave. */
  async close(): Promise<void> {
    const patience = new Promise((resolve) => setTimeout(resolve, 1000).unref());
    await Promise.race([this.client.flush().catch(() => {}), patience]);
    await this.client.close();
  }
}
