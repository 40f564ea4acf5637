import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { BusyError, StorageError } from "../../errors.js";
import { remove } from "./files.js";
import { Heartbeat } from "./heartbeat.js";
import { sleepSync } from "./in-use.js";
import {
  holderFilesOf,
  isLive,
  LOCK,
  ownHolders,
  ownHolderText,
  POLL_MILLISECONDS,
  readHolder,
  SILENCE_MILLISECONDS,
} from "./lock-holder.js";
import { livenessOf } from "./process-identity.js";
import { SCRATCH, SCRATCH_PREFIX } from "./scratch.js";
import { bestEffort, codeOf, storageFailure } from "./storage-failure.js";

const MOST_ATTEMPTS = 20;

/**
 * One writer per run folder. The lock is a folder that holds one uniquely named file describing its holder.
 * It is taken by renaming such a folder into place, which succeeds only while the lock is absent or empty.
 * A dead holder is evicted by its own file's name, so a slow starter can never evict the one that beat it.
 */
export class FolderLock {
  private readonly heartbeat: Heartbeat;

  private constructor(
    private readonly runPath: string,
    private readonly holderFile: string,
    /** Whether the holder before may only be frozen, and may wake with files still open. */
    readonly mayHaveRival: boolean,
  ) {
    this.heartbeat = new Heartbeat(holderFile);
    ownHolders.add(basename(holderFile));
  }

  static acquire(runPath: string, patienceMilliseconds: number = SILENCE_MILLISECONDS): FolderLock {
    const lock = join(runPath, LOCK);
    const token = randomUUID();
    const holderName = `holder-${token}.json`;
    const candidate = join(runPath, SCRATCH, `${SCRATCH_PREFIX}lock-${token}`);
    let failure: unknown = new Error("other runs keep taking the lock");
    let mayHaveRival = false;
    for (let attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
      for (const holderFile of holderFilesOf(runPath)) {
        if (evictOrRefuse(runPath, holderFile, patienceMilliseconds) === "silent") mayHaveRival = true;
      }
      // Not every system can rename onto an empty folder.
      bestEffort(() => rmdirSync(lock));
      try {
        mkdirSync(candidate, { recursive: true });
        writeFileSync(join(candidate, holderName), ownHolderText(runPath));
        renameSync(candidate, lock);
        // A rival that won and cleaned the scratch folder may have emptied the candidate on its way.
        if (existsSync(join(lock, holderName))) return new FolderLock(runPath, join(lock, holderName), mayHaveRival);
      } catch (error) {
        // Losing a race shows as one of several errors, as does a scanner on Windows; a lasting one is reported below.
        failure = error;
        bestEffort(() => remove(candidate, 0));
        sleepSync(POLL_MILLISECONDS);
      }
    }
    throw storageFailure("write", lock, failure);
  }

  /** Beats once. Throws if the lock was lost, as it can be when this process is suspended. */
  confirm(): void {
    try {
      this.heartbeat.beat();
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
    this.heartbeat.stop();
    ownHolders.delete(basename(this.holderFile));
    bestEffort(() => remove(this.holderFile));
    bestEffort(() => rmdirSync(join(this.runPath, LOCK)));
  }
}

/** Returns what is known of the holder that it evicted. */
function evictOrRefuse(runPath: string, holderFile: string, patienceMilliseconds: number): "dead" | "silent" {
  const holder = readHolder(holderFile);
  if (holder !== undefined && isLive(holder, holderFile, patienceMilliseconds)) {
    throw new BusyError(
      `${runPath} is in use by a live run (pid ${holder.pid} on host ${holder.host}). ` +
        "Stop that run, or choose another folder with --out.",
    );
  }
  remove(holderFile);
  return holder === undefined || livenessOf(holder) === "dead" ? "dead" : "silent";
}
