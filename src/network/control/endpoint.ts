import { BlockList, isIP } from "node:net";

export interface Endpoint {
  host: string;
  port: number;
}

/** A server that has its port. */
export interface Listening {
  address: string;
  close(): Promise<void>;
}

/** A token, and TLS files by their contents. */
export interface Security {
  token?: string;
  ca?: string;
  cert?: string;
  key?: string;
}

export function addressOf({ host, port }: Endpoint): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

export function isLoopback({ host }: Endpoint): boolean {
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  return host === "localhost" || (isIP(host) !== 0 && loopback.check(host, isIP(host) === 6 ? "ipv6" : "ipv4"));
}

export function bufferOf(text: string | undefined): Buffer | null {
  return text === undefined ? null : Buffer.from(text);
}
