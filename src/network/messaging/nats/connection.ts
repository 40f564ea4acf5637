import { setTimeout as sleep } from "node:timers/promises";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { type ConnectionOptions, credsAuthenticator, type NatsConnection, type NatsError } from "nats";
import { ClusterError, InputError, messageOf } from "../../../errors.js";
import { connectFor, type SocketOwner } from "./client.js";
import { plainWords } from "./server-errors.js";

/** How to reach the broker. Files are given by their contents. */
export interface BrokerOptions {
  /** One or more URLs, with commas between. A URL may hold a token, or a user and password. */
  url: string;
  token?: string;
  user?: string;
  password?: string;
  credentials?: string;
  tls?: { ca?: string; cert?: string; key?: string };
}

const RETRY_MILLISECONDS = 250;

function parseUrls(text: string): URL[] {
  return text.split(",").map((part) => {
    const whole = part.includes("://") ? part.trim() : `nats://${part.trim()}`;
    const url = URL.canParse(whole) ? new URL(whole) : undefined;
    // A secret with a bare , / ? or # in it would be cut there, and its first part logged as a host.
    const isCut = /[/?#]./.test(whole.replace("://", "")) || (text.includes("@") && !part.includes("@"));
    // The text may hold a secret, so it is not repeated.
    if (!url?.hostname || !["nats:", "tls:"].includes(url.protocol) || isCut) {
      throw new InputError(
        "--nats is not a broker's URL. Write nats://HOST:PORT, or tls://HOST:PORT. " +
          "Credentials in it must be percent-encoded, and in every URL of a list.",
      );
    }
    return url;
  });
}

/** The brokers' addresses, with no credentials. */
function brokerName({ url }: BrokerOptions): string {
  return parseUrls(url)
    .map(({ host }) => host)
    .join(", ");
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function tlsOptions({ tls }: BrokerOptions, urls: readonly URL[]): ConnectionOptions["tls"] {
  if (!tls && !urls.some(({ protocol }) => protocol === "tls:")) return undefined;
  const hosts = urls.map(({ hostname }) => hostname.replace(/^\[|\]$/g, ""));
  const identity = {
    // For a broker given by its address the client names no host, and Node.js would expect "localhost".
    checkServerIdentity(name: string, certificate: PeerCertificate): Error | undefined {
      const errors = (name === "localhost" ? hosts : [name]).map((host) => checkServerIdentity(host, certificate));
      return errors.includes(undefined) ? undefined : errors[0];
    },
  };
  return { ...tls, ...identity };
}

function connectionOptions(options: BrokerOptions): ConnectionOptions {
  const urls = parseUrls(options.url);
  const [{ username, password }] = urls;
  const isToken = username !== "" && password === "" && options.password === undefined;
  return {
    servers: urls.map(({ host }) => host),
    token: options.token ?? (isToken ? decoded(username) : undefined),
    user: options.user ?? (username && !isToken ? decoded(username) : undefined),
    pass: options.password ?? (password ? decoded(password) : undefined),
    authenticator: options.credentials ? credsAuthenticator(Buffer.from(options.credentials)) : undefined,
    tls: tlsOptions(options, urls),
    name: "silt",
    timeout: 5000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MILLISECONDS,
    // A connection that a partition has cut gives no error, so it is found out by its silence.
    pingInterval: 2000,
    maxPingOut: 3,
  };
}

/** Trying again helps only if the broker could not be reached at all. */
function isPassing(error: unknown): boolean {
  return /^(CONNECTION_|TIMEOUT|DISCONNECT|E(CONN|HOST|NET|NOTFOUND|AI_|PIPE|TIMEDOUT))/.test(
    (error as NatsError).code ?? "",
  );
}

export interface Dialling {
  /** How long to keep trying at first. Once connected, a lost connection is retried for ever. */
  seconds: number;
  isCancelled(): boolean;
  warn(message: string): void;
}

/** Resolves with nothing if it is cancelled. */
export async function connectToBroker(
  options: BrokerOptions,
  dialling: Dialling,
): Promise<[NatsConnection, SocketOwner] | undefined> {
  const name = brokerName(options);
  const deadline = performance.now() + 1000 * dialling.seconds;
  for (let warned: string | undefined; !dialling.isCancelled(); ) {
    // A server that is full says so and hangs up, which the client reports as a timeout.
    let complaint: string | undefined;
    const owner: SocketOwner = {
      isCut: false,
      onServerError(text) {
        complaint = plainWords(text);
      },
    };
    try {
      return [await connectFor(owner, connectionOptions(options)), owner];
    } catch (error) {
      owner.isCut = true;
      if (dialling.isCancelled()) break;
      const cause = `Cannot connect to the NATS broker at ${name}: ${complaint ?? messageOf(error)}.`;
      if (!isPassing(error)) throw new ClusterError(`${cause} Check the credentials and the TLS options.`);
      // A broker turns a certificate down after the handshake, which the client cannot tell from an outage.
      const hint = options.tls ? " A missing or wrong client certificate (--nats-cert) can look like this." : "";
      if (performance.now() > deadline) throw new ClusterError(`${cause}${hint} Check that it is running, and --nats.`);
      // The hang-up can overtake the server's reason, so that may first be heard in a later attempt.
      if (warned === undefined || (complaint && complaint !== warned)) dialling.warn(`${cause}${hint} Trying again.`);
      warned = complaint ?? warned ?? "";
      await sleep(RETRY_MILLISECONDS);
    }
  }
  return undefined;
}
