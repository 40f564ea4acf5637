import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ClusterError } from "../../../errors.js";
import type { SocketOwner } from "./client.js";
import { Connection } from "./connection.js";
import { isAboutLogin, isOutage, lastingFailure, loginFailure, plainWords, reasonOf } from "./server-errors.js";
import { advertisedServers, type Server, withoutRepeats } from "./servers.js";

const RETRY_MILLISECONDS = 250;
/** How often a process that is not on its first server tries those that it prefers. */
const RETURN_MILLISECONDS = 5000;
/** A server that has been left is still heard for this long, while the others learn of the move. */
const OVERLAP_MILLISECONDS = 3000;

export interface Dialling {
  /** How long to keep trying at first. Once connected, a lost connection is retried for ever. */
  seconds: number;
  isCancelled(): boolean;
  warn(message: string): void;
}

/** `data` is overwritten once this returns. */
type Receiver = (data: Buffer, reply: string) => void;

/** Why a server could not be joined. */
interface Miss {
  server: Server;
  reason: string;
  /** Whether the reason is in the server's own words. */
  isTold: boolean;
  /** Trying again helps only if the server could not be reached at all. */
  isOutage: boolean;
}

function describe(misses: readonly Miss[]): string {
  const each = misses.map(({ server, reason }) => `${server.address}: ${reason}`);
  return `Cannot connect to the NATS broker at ${each.join("; nor at ")}.`;
}

/** A process's subscriptions, on the best server that answers, through all outages. */
export class Session {
  /** Resolves with the first failure that no new connection would mend. */
  readonly failure: Promise<ClusterError>;
  fail: (error: ClusterError) => void = () => {};
  /** Called when the connection is lost or changed. The next server may not yet know who listens to what. */
  onMove: () => void = () => {};
  /** That of the latest server. */
  largestPayload = 0;
  private current?: Connection;
  /** These have every subscription. There are two during a move. */
  private readonly connections = new Set<Connection>();
  private readonly subscriptions = new Map<number, { subject: string; receive: Receiver }>();
  private nextId = 1;
  private readonly dials = new Set<SocketOwner>();
  private readonly ending = new AbortController();
  /** The passing errors that the servers have sent. Each is logged once. */
  private readonly complaints = new Set<string>();

  constructor(
    private readonly listed: readonly Server[],
    private readonly prefix: string,
    private readonly dialling: Dialling,
  ) {
    this.failure = new Promise((resolve) => {
      this.fail = resolve;
    });
  }

  get isConnected(): boolean {
    return this.current !== undefined;
  }

  /** Whether it is connected, and not to the server that it prefers. */
  get isOnFallback(): boolean {
    return this.isConnected && this.current?.server !== this.listed[0];
  }

  /** Makes the first connection. Resolves with false if that is cancelled. */
  async open(): Promise<boolean> {
    const { seconds, isCancelled, warn } = this.dialling;
    const deadline = performance.now() + 1000 * seconds;
    // A broker turns a certificate down after the handshake, which the client cannot tell from an outage.
    const hint = this.listed[0].tls ? " A missing or wrong client certificate (--nats-cert) can look like this." : "";
    for (let warned: string | undefined; !isCancelled(); await sleep(RETRY_MILLISECONDS)) {
      const [connection, misses] = await this.dialInTurn(this.listed, isCancelled);
      if (connection) {
        if (misses.length > 0) warn(`${describe(misses)} Using ${connection.server.address}.`);
        this.use(connection);
        return true;
      }
      if (isCancelled()) break;
      const cause = describe(misses);
      if (!misses.some(({ isOutage }) => isOutage))
        throw new ClusterError(`${cause} Check the credentials and the TLS options.`);
      if (performance.now() > deadline) throw new ClusterError(`${cause}${hint} Check that it is running, and --nats.`);
      // The hang-up can overtake the server's reason, so that may first be heard in a later attempt.
      const told = misses.flatMap(({ isTold, reason }) => (isTold ? reason : [])).join();
      if (warned === undefined || (told && told !== warned)) warn(`${cause}${hint} Trying again.`);
      warned = told || warned || "";
    }
    return false;
  }

  /** A message that cannot be sent is a lost one, which a run outlives. */
  publish(subject: string, parts: readonly Uint8Array[], reply?: string, onWritten?: () => void): void {
    this.current?.publish(subject, parts, reply, onWritten);
  }

  /** A refusal comes as a `failure`. */
  subscribe(subject: string, receive: Receiver): () => void {
    const id = this.nextId++;
    this.subscriptions.set(id, { subject, receive });
    for (const connection of this.connections) connection.subscribe(subject, id);
    return () => {
      this.subscriptions.delete(id);
      for (const connection of this.connections) connection.unsubscribe(id);
    };
  }

  async close(): Promise<void> {
    this.ending.abort();
    this.current = undefined;
    for (const owner of this.dials) {
      owner.isCut = true;
      owner.socket?.destroy();
    }
    await Promise.all([...this.connections].map((connection) => connection.close()));
  }

  /** Resolves with false if the session ends first. */
  private pause(milliseconds: number): Promise<boolean> {
    return sleep(milliseconds, true, { signal: this.ending.signal }).catch(() => false);
  }

  /** The first of these servers that takes the login, and why none before it did. */
  private async dialInTurn(
    servers: readonly Server[],
    isCancelled: () => boolean,
  ): Promise<[Connection | undefined, Miss[]]> {
    const misses: Miss[] = [];
    const isOver = (): boolean => this.ending.signal.aborted || isCancelled();
    for (const server of servers) {
      if (isOver()) break;
      // A server that is full says so and hangs up, and the client reports only the latter.
      let complaint: string | undefined;
      const owner: SocketOwner = {
        isCut: false,
        onServerError(text) {
          complaint = plainWords(text);
        },
        onMessage: (id, reply, data) => this.subscriptions.get(id)?.receive(data, reply),
      };
      this.dials.add(owner);
      try {
        const connection = await Connection.open(server, owner);
        owner.onServerError = (text) => this.consider(text);
        if (!isOver()) return [connection, misses];
        await connection.close();
      } catch (error) {
        const reason = complaint ?? reasonOf(error);
        misses.push({ server, reason, isTold: complaint !== undefined, isOutage: isOutage(error) });
      } finally {
        this.dials.delete(owner);
      }
    }
    return [undefined, misses];
  }

  private listenOn(connection: Connection): void {
    if (this.connections.has(connection)) return;
    this.connections.add(connection);
    for (const [id, { subject }] of this.subscriptions) connection.subscribe(subject, id);
    void connection.closed().then(() => {
      this.connections.delete(connection);
      if (connection === this.current) void this.reconnect(connection);
    });
  }

  private use(connection: Connection): void {
    this.listenOn(connection);
    this.current = connection;
    this.largestPayload = connection.largestPayload;
    this.onMove();
    if (this.isOnFallback) void this.returnFrom(connection);
  }

  private async reconnect(lost: Connection): Promise<void> {
    const { listed } = this;
    this.current = undefined;
    this.onMove();
    this.dialling.warn(`Lost the connection to the broker${this.whereIs(lost)}. Trying again.`);
    // The lost one comes last, since a dial to a frozen server takes seconds to fail.
    const known = withoutRepeats([...listed, ...advertisedServers(lost.server, lost.advertised), lost.server]);
    const isLost = ({ address }: Server): number => Number(address === lost.server.address);
    const servers = known.sort((first, second) => isLost(first) - isLost(second));
    // The wait keeps a server that drops every connection from being dialled without a break.
    for (let refusals = 0; await this.pause(RETRY_MILLISECONDS); ) {
      const [connection, misses] = await this.dialInTurn(servers, () => false);
      if (connection) {
        this.use(connection);
        this.dialling.warn(`Connected to the broker again${this.whereIs(connection)}.`);
        return;
      }
      for (const { isTold, reason } of misses) if (isTold) this.consider(reason);
      const isRefused = misses.every(({ server, reason }) => !listed.includes(server) || isAboutLogin(reason));
      // One refusal may come from a server that is still loading its accounts.
      refusals = isRefused ? refusals + 1 : 0;
      if (refusals === 2) return this.fail(loginFailure(this.complaints));
    }
  }

  /** Moves to a preferred server once it is back. Both are heard for a while, so that nothing on its way is lost. */
  private async returnFrom(fallback: Connection): Promise<void> {
    const rank = this.listed.indexOf(fallback.server);
    const preferred = rank < 0 ? this.listed : this.listed.slice(0, rank);
    const isLeft = (): boolean => this.current !== fallback;
    while ((await this.pause(RETURN_MILLISECONDS)) && !isLeft()) {
      const [connection] = await this.dialInTurn(preferred, isLeft);
      if (!connection) continue;
      this.listenOn(connection);
      if ((await this.hears(connection, fallback)) && !isLeft() && this.connections.has(connection)) {
        this.use(connection);
        this.dialling.warn(`Moved back to the broker${this.whereIs(connection)}.`);
        if (await this.pause(OVERLAP_MILLISECONDS)) await fallback.close();
      } else await connection.close();
    }
  }

  /** A server takes clients before it has joined its cluster, and would carry nothing for them. */
  private async hears(listener: Connection, speaker: Connection): Promise<boolean> {
    const [subject, id] = [`${this.prefix}.fetch.${randomUUID()}`, this.nextId++];
    let isHeard = false;
    const receive = (): void => {
      isHeard = true;
    };
    this.subscriptions.set(id, { subject, receive });
    listener.subscribe(subject, id);
    for (let turn = 0; turn < 4 && !isHeard && (await this.pause(RETRY_MILLISECONDS)); turn++)
      speaker.publish(subject, []);
    listener.unsubscribe(id);
    this.subscriptions.delete(id);
    return isHeard;
  }

  /** Empty if there is no other server to tell it from. */
  private whereIs({ server }: Connection): string {
    return this.listed.length === 1 && server === this.listed[0] ? "" : ` at ${server.address}`;
  }

  private consider(text: string): void {
    const failure = lastingFailure(text, this.prefix);
    const words = plainWords(text);
    if (failure) this.fail(failure);
    else if (!this.complaints.has(words)) {
      this.complaints.add(words);
      this.dialling.warn(`The broker says: ${words}.`);
    }
  }
}
