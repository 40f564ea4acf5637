import { randomBytes, randomUUID } from "node:crypto";
import { fsyncSync, ftruncateSync, mkdirSync, renameSync, rmdirSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { namesIn, remove, syncDirectory, withDescriptor, writeAll, writeAllSync } from "./files.js";
import { attempt, attemptAsync, bestEffort } from "./storage-failure.js";

export const SCRATCH = ".scratch";
/** Tells Silt's temporary files from those in a user's own folder of the same name. */
export const SCRATCH_PREFIX = "silt-";

const RESERVE_BYTES = 16384;

/** Where files are written until they are whole. A rename then puts each in place, so none is ever seen torn. */
export class Scratch {
  private readonly path: string;
  private readonly reserve: string;

  constructor(runPath: string) {
    this.path = join(runPath, SCRATCH);
    this.reserve = join(this.path, `${SCRATCH_PREFIX}reserve`);
  }

  /** Drops what a killed run left, and sets space aside for the last words of this one. */
  reset(): void {
    this.empty();
    attempt("create", this.path, () => mkdirSync(this.path, { recursive: true }));
    // Random bytes take up their room on a compressing file system too.
    bestEffort(() => writeFileSync(this.reserve, randomBytes(RESERVE_BYTES)));
  }

  write(target: string, content: string | Uint8Array): void {
    this.writeThrough(this.temporaryName(), "wx", target, content);
  }

  /** Whole after a kill, but not surely after a power cut. For files that a run can do without. */
  writeUnsynced(target: string, content: string | Uint8Array): void {
    const temporary = this.temporaryName();
    try {
      attempt("write", target, () => {
        withDescriptor(temporary, "wx", (descriptor) => writeAllSync(descriptor, content));
        renameSync(temporary, target);
      });
    } catch (error) {
      bestEffort(() => remove(temporary));
      throw error;
    }
  }

  /** Needs no free space, as it writes over the reserve. Works once. */
  writeFromReserve(target: string, content: string): void {
    this.writeThrough(this.reserve, "r+", target, content);
  }

  /** Each piece is written before the next is asked for, so its source may reuse one buffer. */
  async stream(target: string, pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    const temporary = this.temporaryName();
    const handle = await attemptAsync("write", target, open(temporary, "wx"));
    try {
      // The source's own errors are not the disk's, and pass through as they are.
      for await (const piece of pieces) await attemptAsync("write", target, writeAll(handle, piece));
      await attemptAsync("write", target, handle.sync());
      await attemptAsync("write", target, handle.close());
      attempt("write", target, () => renameSync(temporary, target));
    } catch (error) {
      await handle.close().catch(() => undefined);
      bestEffort(() => remove(temporary));
      throw error;
    }
    syncDirectory(dirname(target));
  }

  empty(): void {
    // A starter that is about to lose the race for the lock may be busy with its own entry.
    for (const name of namesIn(this.path)) bestEffort(() => remove(join(this.path, name)));
  }

  removeIfEmpty(): void {
    bestEffort(() => rmdirSync(this.path));
  }

  private temporaryName(): string {
    return join(this.path, `${SCRATCH_PREFIX}${randomUUID()}`);
  }

  private writeThrough(temporary: string, flags: string, target: string, content: string | Uint8Array): void {
    try {
      attempt("write", target, () => {
        withDescriptor(temporary, flags, (descriptor) => {
          writeAllSync(descriptor, content);
          ftruncateSync(descriptor, Buffer.byteLength(content));
          fsyncSync(descriptor);
        });
        renameSync(temporary, target);
      });
    } catch (error) {
      bestEffort(() => remove(temporary));
      throw error;
    }
    syncDirectory(dirname(target));
  }
}
