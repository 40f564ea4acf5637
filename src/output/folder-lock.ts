import { randomUUID } from "node:crypto";
import { existsSync, fstatSync, mkdirSync, renameSync, rmdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, StorageError } from "../errors.js";
import { namesIn, remove, textIfPresent, withDescriptor } from "./files.js";
import { livenessOf, ownIdentity, type ProcessIdentity } from "./process-identity.js";
import { SCRATCH, SCRATCH_PREFIX } from "./scratch.js";
import { bestEffort, codeOf, storageFailure } from "./storage-failure.js";

export const LOCK = ".silt-lock";

const HEARTBEAT_MILLISECONDS = 500;
/** How long a holder that cannot be seen must be silent to count as dead. */
const PATIENCE_MILLISECONDS = 5000;
const POLL_MILLISECONDS = 25;
const MOST_ATTEMPTS = 20;

/**
 * One writer per run folder. The lock is a folder that holds one uniquely named file describing its holder.
 * It is taken by renaming such a folder into place, which succeeds only while the lock is absent or empty.
 * A dead holder is evicted by its own file's name, so a slow starter can never evict the one that beat it.
 */
export class FolderLock {
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(
    private readonly runPath: string,
    private readonly holderFile: string,
  ) {
    this.heartbeat = setInterval(() => bestEffort(() => this.confirm()), HEARTBEAT_MILLISECONDS).unref();
  }

  static acquire(runPath: string, patienceMilliseconds: number = PATIENCE_MILLISECONDS): FolderLock {
    const lock = join(runPath, LOCK);
    const token = randomUUID();
    const holderName = `holder-${token}.json`;
    const candidate = join(runPath, SCRATCH, `${SCRATCH_PREFIX}lock-${token}`);
    let failure: unknown = new Error("other runs keep taking the lock");
    for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
      for (const name of namesIn(lock)) evictOrRefuse(runPath, join(lock, name), patienceMilliseconds);
      // Not every system can rename onto an empty folder.
      bestEffort(() => rmdirSync(lock));
      try {
        mkdirSync(candidate, { recursive: true });
        writeFileSync(join(candidate, holderName), JSON.stringify(ownIdentity()));
        renameSync(candidate, lock);
        // A rival that won and cleaned the scratch folder may have emptied the candidate on its way.
        if (existsSync(join(lock, holderName))) return new FolderLock(runPath, join(lock, holderName));
      } catch (error) {
        // Losing a race shows as one of several errors; a lasting one is reported after the last attempt.
        failure = error;
        bestEffort(() => remove(candidate));
      }
    }
    throw storageFailure("write", lock, failure);
  }

  /** Beats once. Throws if the lock was lost, as it can be when this process is suspended. */
  confirm(): void {
    try {
      const now = new Date();
      utimesSync(this.holderFile, now, now);
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw storageFailure("write", this.holderFile, error);
      throw new StorageError(
        `This run no longer holds ${this.runPath}: the folder was deleted, or another run took it over. ` +
          "Once nothing else uses the folder, continue with --resume.",
      );
    }
  }

  get isHeld(): boolean {
    return existsSync(this.holderFile);
  }

  release(): void {
    clearInterval(this.heartbeat);
    bestEffort(() => remove(this.holderFile));
    bestEffort(() => rmdirSync(join(this.runPath, LOCK)));
  }
}

function evictOrRefuse(runPath: string, holderFile: string, patienceMilliseconds: number): void {
  const holder = readHolder(holderFile);
  if (holder !== undefined && isLive(holder, holderFile, patienceMilliseconds)) {
    throw new InputError(
      `${runPath} is in use by a live run (pid ${holder.pid} on host ${holder.host}). ` +
        "Stop that run, or choose another folder with --out.",
    );
  }
  remove(holderFile);
}

/** A holder's file is whole before it becomes the lock, so one that is not was left by a power cut. */
function readHolder(holderFile: string): ProcessIdentity | undefined {
  const text = textIfPresent(holderFile);
  try {
    const holder: ProcessIdentity = JSON.parse(text ?? "");
    return Number.isInteger(holder.pid) && holder.pid > 0 ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** Watches the heartbeat for a change rather than judging its age, since the clocks of two hosts may differ. */
function isLive(holder: ProcessIdentity, holderFile: string, patienceMilliseconds: number): boolean {
  const firstBeat = lastBeatOf(holderFile);
  const deadline = performance.now() + patienceMilliseconds;
  for (;;) {
    const liveness = livenessOf(holder);
    const beat = lastBeatOf(holderFile);
    if (liveness === "dead" || beat === undefined) return false;
    if (liveness === "alive" || (liveness === "out of sight" && beat !== firstBeat)) return true;
    if (performance.now() >= deadline) return false;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);
  }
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
