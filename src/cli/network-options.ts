// Options for the broker, the control API and metrics. A secret comes from the environment or a file, never an argument.
import { readFileSync } from "node:fs";
import { InvalidArgumentError, type Option } from "commander";
import { InputError, messageOf } from "../errors.js";
import type { Endpoint, Security } from "../network/control/endpoint.js";
import type { BrokerOptions } from "../network/messaging/nats/broker.js";
import { valueOption } from "./options.js";

export interface NatsOptions {
  nats?: string;
  cluster: string;
  natsTokenFile?: string;
  natsCreds?: string;
  natsCa?: string;
  natsCert?: string;
  natsKey?: string;
}

export interface GrpcOptions {
  grpc?: Endpoint;
  grpcTokenFile?: string;
  grpcCa?: string;
  grpcCert?: string;
  grpcKey?: string;
}

function parseEndpoint(text: string): Endpoint {
  const [, host, port] = /^(?:(\[[^\]]+\]|[^:]*):)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65535)
    throw new InvalidArgumentError("Give HOST:PORT, or a port alone for loopback.");
  return { host: host?.replace(/^\[|\]$/g, "") || "127.0.0.1", port: Number(port) };
}

export function natsOptions(): Option[] {
  return [
    valueOption(
      "--nats <url>",
      "the NATS servers, preferred first, repeated or with commas; SILT_NATS_TOKEN, or SILT_NATS_USER and SILT_NATS_PASSWORD, log in",
    ).argParser((text: string, earlier?: string) => (earlier === undefined ? text : `${earlier},${text}`)),
    valueOption("--cluster <name>", "the pool of workers on the broker").default("default"),
    valueOption("--nats-token-file <file>", "a file that holds the broker's token"),
    valueOption("--nats-creds <file>", "a NATS credentials file"),
    valueOption("--nats-ca <file>", "the certificate authority of the broker's TLS certificate"),
    valueOption("--nats-cert <file>", "a TLS client certificate for the broker"),
    valueOption("--nats-key <file>", "its key"),
  ];
}

export function grpcOptions(side: "server" | "client"): Option[] {
  const other = side === "server" ? "client" : "server";
  return [
    valueOption("--grpc <host:port>", "the control API's address; SILT_GRPC_TOKEN sets its token").argParser(
      parseEndpoint,
    ),
    valueOption("--grpc-token-file <file>", "a file that holds the token"),
    valueOption("--grpc-cert <file>", `the ${side}'s TLS certificate`),
    valueOption("--grpc-key <file>", "its key"),
    valueOption("--grpc-ca <file>", `the certificate authority that the ${other}'s certificate must come from`),
  ];
}

export function metricsOption(): Option {
  return valueOption("--metrics <host:port>", "serve /metrics, /healthz and /readyz").argParser(parseEndpoint);
}

function contentsOf(flag: string, path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (error) {
    throw new InputError(`Cannot read the file given to ${flag}: ${messageOf(error)}.`);
  }
  if (text.trim() === "") throw new InputError(`The file given to ${flag}, ${path}, is empty.`);
  return text;
}

function securityOf(kind: "nats" | "grpc", [tokenFile, ca, cert, key]: (string | undefined)[]): Security {
  if ((cert === undefined) !== (key === undefined))
    throw new InputError(`Give --${kind}-cert and --${kind}-key together.`);
  const token = contentsOf(`--${kind}-token-file`, tokenFile) ?? process.env[`SILT_${kind.toUpperCase()}_TOKEN`];
  return {
    token: token?.trim() || undefined,
    ca: contentsOf(`--${kind}-ca`, ca),
    cert: contentsOf(`--${kind}-cert`, cert),
    key: contentsOf(`--${kind}-key`, key),
  };
}

export function brokerOptionsOf(url: string, options: NatsOptions): BrokerOptions {
  const { token, ...tls } = securityOf("nats", [
    options.natsTokenFile,
    options.natsCa,
    options.natsCert,
    options.natsKey,
  ]);
  return {
    url,
    token,
    user: process.env.SILT_NATS_USER || undefined,
    password: process.env.SILT_NATS_PASSWORD || undefined,
    credentials: contentsOf("--nats-creds", options.natsCreds),
    tls: tls.ca || tls.cert ? tls : undefined,
  };
}

export function grpcSecurityOf(options: GrpcOptions): Security {
  const security = securityOf("grpc", [options.grpcTokenFile, options.grpcCa, options.grpcCert, options.grpcKey]);
  if (!/^[ -~]*$/.test(security.token ?? ""))
    throw new InputError("The control API's token must be one line of plain ASCII.");
  return security;
}
