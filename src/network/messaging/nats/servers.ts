// The servers that --nats lists, and how to log in to each.
import { InputError } from "../../../errors.js";

/** How to reach the broker. Files are given by their contents. */
export interface BrokerOptions {
  /** The servers' URLs, the preferred one first, with commas between. A URL may hold a token, or a user and password. */
  url: string;
  token?: string;
  user?: string;
  password?: string;
  credentials?: string;
  tls?: { ca?: string; cert?: string; key?: string };
}

export interface Server extends Omit<BrokerOptions, "url"> {
  /** HOST:PORT, with no credentials. */
  address: string;
  /** Its certificate must be for one of these. */
  hosts: string[];
}

const DEFAULT_PORT = 4222;

function parseUrl(text: string): URL | undefined {
  const whole = text.includes("://") ? text : `nats://${text}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  // A secret with a bare / ? or # in it would be cut there, and its first part logged as a host.
  const isCut = /[/?#]./.test(whole.replace("://", ""));
  return url?.hostname && ["nats:", "tls:"].includes(url.protocol) && !isCut ? url : undefined;
}

function parseUrls(text: string): URL[] {
  const parts = text.split(",").map((part) => part.trim());
  return parts.map((part, index) => {
    // The text may hold a secret, so it is not repeated.
    const refusal = (fault: string): InputError =>
      new InputError(
        `${parts.length > 1 ? `Entry ${index + 1} of --nats` : "--nats"} ${fault}. ` +
          "Write nats://HOST:PORT or tls://HOST:PORT, with commas between several. " +
          "Credentials in it must be percent-encoded, and in every URL of a list.",
      );
    if (part === "") throw refusal("is empty");
    const url = parseUrl(part);
    if (!url) throw refusal("is not a broker's URL");
    // It may be the start of a secret that has a bare comma in it.
    if (text.includes("@") && !part.includes("@")) throw refusal("has no credentials, and another has");
    return url;
  });
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function placeOf({ hostname, port }: URL): Pick<Server, "address" | "hosts"> {
  return { address: `${hostname}:${port || DEFAULT_PORT}`, hosts: [hostname.replace(/^\[|\]$/g, "")] };
}

/** In the order given. A server that is named twice keeps its first place. */
export function listedServers({ url: text, ...login }: BrokerOptions): Server[] {
  const urls = parseUrls(text);
  // If one needs TLS all do, so that no outage makes a process send its credentials in the clear.
  const tls = login.tls ?? (urls.some(({ protocol }) => protocol === "tls:") ? {} : undefined);
  const servers = urls.map((url): Server => {
    const { username, password } = url;
    const isToken = username !== "" && password === "" && login.password === undefined;
    return {
      ...placeOf(url),
      token: login.token ?? (isToken ? decoded(username) : undefined),
      user: login.user ?? (username && !isToken ? decoded(username) : undefined),
      password: login.password ?? (password ? decoded(password) : undefined),
      credentials: login.credentials,
      tls,
    };
  });
  return withoutRepeats(servers);
}

/** Those that a server says are in its cluster. They come by address, so their certificates may bear its name. */
export function advertisedServers(by: Server, addresses: readonly string[]): Server[] {
  const places = addresses.flatMap((address) => parseUrl(address) ?? []).map(placeOf);
  return places.map(({ address, hosts }) => ({ ...by, address, hosts: [...new Set([...by.hosts, ...hosts])] }));
}

export function withoutRepeats(servers: readonly Server[]): Server[] {
  return servers.filter(({ address }, index) => servers.findIndex((other) => other.address === address) === index);
}
