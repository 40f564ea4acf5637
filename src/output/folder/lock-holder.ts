// Whether the process that a run folder's lock names is alive.
import { fstatSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { namesIn, textIfPresent, withDescriptor } from "./files.js";
import { sleepSync } from "./in-use.js";
import { livenessOf, ownIdentity, type ProcessIdentity } from "./process-identity.js";
import { codeOf, storageFailure } from "./storage-failure.js";

export const LOCK = ".silt-lock";

/** How long a holder that cannot be seen must be silent to count as dead. */
export const SILENCE_MILLISECONDS = 5000;
export const POLL_MILLISECONDS = 25;

/** The holder files of this thread, by name. It cannot watch its own heartbeat. */
export const ownHolders = new Set<string>();

/** The last beat of each holder that a reader has found dead, so that it waits only once. */
const lastBeats = new Map<string, number>();

export function holderFilesOf(runPath: string): string[] {
  return namesIn(join(runPath, LOCK)).map((name) => join(runPath, LOCK, name));
}

/** The folder's inode tells it from a copy, which has the same holder's file. */
function inodeOf(runPath: string): string {
  return String(statSync(runPath, { bigint: true }).ino);
}

export function ownHolderText(runPath: string): string {
  return JSON.stringify({ ...ownIdentity(), inode: inodeOf(runPath) });
}

/** A holder's file is whole before it becomes the lock, so one that is not was left by a power cut. */
export function readHolder(holderFile: string): ProcessIdentity | undefined {
  const text = textIfPresent(holderFile);
  try {
    const { inode, ...holder }: ProcessIdentity & { inode?: string } = JSON.parse(text ?? "");
    if (!Number.isInteger(holder.pid) || holder.pid <= 0) return undefined;
    // Some file systems renumber their inodes, so a different one only leaves the judgement to the heartbeat.
    const mayBeCopy = inode !== undefined && inode !== inodeOf(dirname(dirname(holderFile)));
    return mayBeCopy ? { ...holder, startTime: "" } : holder;
  } catch {
    return undefined;
  }
}

/** Watches the heartbeat for a change rather than judging its age, since the clocks of two hosts may differ. */
export function isLive(holder: ProcessIdentity, holderFile: string, patienceMilliseconds: number): boolean {
  if (ownHolders.has(basename(holderFile))) return true;
  const firstBeat = lastBeatOf(holderFile);
  const deadline = performance.now() + patienceMilliseconds;
  for (;;) {
    const liveness = livenessOf(holder);
    const beat = lastBeatOf(holderFile);
    if (liveness === "dead" || beat === undefined) return false;
    if (liveness === "alive" || (liveness === "out of sight" && beat !== firstBeat)) return true;
    if (performance.now() >= deadline) return false;
    sleepSync(POLL_MILLISECONDS);
  }
}

/** For a reader, which changes nothing. It takes a fresh beat on trust, and so seldom has to wait. */
export function hasLiveHolder(runPath: string): boolean {
  return holderFilesOf(runPath).some((holderFile) => {
    const holder = readHolder(holderFile);
    const beat = lastBeatOf(holderFile);
    if (holder === undefined || beat === undefined || lastBeats.get(holderFile) === beat) return false;
    if (livenessOf(holder) === "out of sight" && Math.abs(Date.now() - beat) < SILENCE_MILLISECONDS) return true;
    if (isLive(holder, holderFile, SILENCE_MILLISECONDS)) return true;
    lastBeats.set(holderFile, beat);
    return false;
  });
}

function lastBeatOf(holderFile: string): number | undefined {
  try {
    // Opening the file makes a network file system refresh its cached times.
    return withDescriptor(holderFile, "r", (descriptor) => fstatSync(descriptor).mtimeMs);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw storageFailure("read", holderFile, error);
  }
}
