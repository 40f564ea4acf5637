import { createRequire } from "node:module";
import type { Option } from "commander";
import type { Logger } from "pino";
import { valueOption } from "./options.js";

export type Level = "info" | "warning" | "error";

let json: Logger | undefined;

export function logOption(): Option {
  return valueOption("--log <format>", "default: json for a process that uses the network and has no terminal").choices(
    ["plain", "json"],
  );
}

export function chooseLog(format: string | undefined, isService: boolean): void {
  if ((format ?? (isService && !process.stdout.isTTY ? "json" : "plain")) !== "json") return;
  const pino: typeof import("pino") = createRequire(import.meta.url)("pino");
  const streams = [
    { level: "info", stream: process.stdout },
    { level: "warn", stream: process.stderr },
  ];
  const formatters = { level: (level: string): object => ({ level }) };
  json = pino.pino(
    { formatters, timestamp: pino.stdTimeFunctions.isoTime },
    pino.multistream(streams, { dedupe: true }),
  );
}

export function isJsonLog(): boolean {
  return json !== undefined;
}

/** Warnings and errors go to stderr. The fields appear only in JSON. */
export function log(level: Level, message: string, fields: object = {}): void {
  if (json) json[level === "warning" ? "warn" : level](fields, message);
  else if (level === "info") console.log(message);
  else console.error(`${level}: ${message}`);
}
