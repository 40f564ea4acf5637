import { Events, type Msg, type NatsConnection } from "nats";
import type { ClusterError } from "../../../errors.js";
import type { SocketOwner } from "./client.js";
import { closingFailure, lastingFailure, plainWords } from "./server-errors.js";

/** A connection through all its outages, and what the server has to say of it. */
export class Session {
  isConnected = true;
  /** Resolves with the first failure that no new connection would mend. */
  readonly failure: Promise<ClusterError>;
  fail: (error: ClusterError) => void = () => {};
  /** The passing errors that the server has sent. Each is logged once. */
  private readonly complaints = new Set<string>();
  private knownPayload = 0;

  constructor(
    private readonly connection: NatsConnection,
    private readonly owner: SocketOwner,
    private readonly prefix: string,
    private readonly warn: (message: string) => void,
  ) {
    this.knownPayload = this.largestPayload;
    this.failure = new Promise((resolve) => {
      this.fail = resolve;
    });
    owner.onServerError = (text) => this.consider(text);
    void connection.closed().then((error) => this.fail(closingFailure(error || undefined, this.complaints)));
    void this.followOutages();
  }

  /** The client forgets the limit while it reconnects, yet takes what is published then. */
  get largestPayload(): number {
    this.knownPayload = this.connection.info?.max_payload ?? this.knownPayload;
    return this.knownPayload;
  }

  /** A message that cannot be sent is a lost one, which a run outlives. */
  publish(subject: string, data: Uint8Array, reply?: string): void {
    const fits = data.length <= this.largestPayload;
    if (fits && !this.connection.isClosed()) this.connection.publish(subject, data, { reply });
  }

  /** A refusal comes as a `failure`. */
  subscribe(subject: string, receive: (message: Msg) => void): () => void {
    if (this.connection.isClosed()) return () => {};
    const subscription = this.connection.subscribe(subject, {
      callback: (error, message) => void (error || receive(message)),
    });
    return () => subscription.unsubscribe();
  }

  /** Gives what is queued a moment to leave. */
  async close(): Promise<void> {
    const patience = new Promise((resolve) => setTimeout(resolve, 1000).unref());
    await Promise.race([this.connection.flush().catch(() => {}), patience]);
    this.owner.isCut = true;
    await this.connection.close();
  }

  private consider(text: string): void {
    const failure = lastingFailure(text, this.prefix);
    const words = plainWords(text);
    if (failure) this.fail(failure);
    else if (!this.complaints.has(words)) {
      this.complaints.add(words);
      this.warn(`The broker says: ${words}.`);
    }
  }

  private async followOutages(): Promise<void> {
    for await (const { type } of this.connection.status()) {
      if (type !== (this.isConnected ? Events.Disconnect : Events.Reconnect)) continue;
      this.isConnected = !this.isConnected;
      this.warn(
        this.isConnected ? "Connected to the broker again." : "Lost the connection to the broker. Trying again.",
      );
    }
  }
}
