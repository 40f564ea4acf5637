import { readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { systemFile } from "./files.js";
import { codeOf } from "./storage-failure.js";

export interface ProcessIdentity {
  pid: number;
  host: string;
  /** The boot and the pid namespace, within which the pid means something. Empty without /proc. */
  namespace: string;
  /** In clock ticks since boot; tells the process from a later one with its pid. Empty without /proc. */
  startTime: string;
}

/**
 * A process is "dying" from kill -9 until the system has taken it down, and may still finish a write. It is "out of
 * sight" on another machine, or where nothing tells it from a later process with its pid.
 */
export type Liveness = "alive" | "dying" | "dead" | "out of sight";

function statisticsOf(pid: number): { state: string; startTime: string } | undefined {
  // A /proc that was mounted for another pid namespace describes other processes.
  if (systemFile("/proc/self", readlinkSync) !== String(process.pid)) return undefined;
  const line = systemFile(`/proc/${pid}/stat`);
  if (line === "") return undefined;
  // The command name before these fields may itself hold spaces and brackets.
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0], startTime: fields[19] };
}

function hasKillPending(pid: number): boolean {
  const status = systemFile(`/proc/${pid}/status`);
  const signals = /^ShdPnd:\s*([0-9a-f]+)$/m.exec(status)?.[1] ?? "0";
  return (BigInt(`0x${signals}`) & (1n << 8n)) !== 0n;
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

export function ownIdentity(): ProcessIdentity {
  const boot = systemFile("/proc/sys/kernel/random/boot_id");
  return {
    pid: process.pid,
    host: hostname(),
    namespace: `${boot} ${systemFile("/proc/self/ns/pid", readlinkSync)}`.trim(),
    startTime: statisticsOf(process.pid)?.startTime ?? "",
  };
}

export function livenessOf(other: ProcessIdentity): Liveness {
  const own = ownIdentity();
  if (other.host !== own.host || other.namespace !== own.namespace) return "out of sight";
  const statistics = statisticsOf(other.pid);
  if (statistics === undefined) return exists(other.pid) ? "out of sight" : "dead";
  if (statistics.state === "Z" || statistics.state === "X") return "dead";
  if (other.startTime === "") return "out of sight";
  if (other.startTime !== statistics.startTime) return "dead";
  return hasKillPending(other.pid) ? "dying" : "alive";
}
