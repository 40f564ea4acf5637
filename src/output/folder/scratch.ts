import { randomBytes, randomUUID } from "node:crypto";
import { constants, copyFileSync, fsyncSync, ftruncateSync, mkdirSync, rmdirSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join } from "node:path";
import { namesIn, type Pieces, remove, syncDirectory, withDescriptor, writeAll, writeAllSync } from "./files.js";
import { replace } from "./in-use.js";
import { attempt, attemptAsync, bestEffort } from "./storage-failure.js";

export const SCRATCH = ".scratch";
/** Tells Silt's temporary files from those in a user's own folder of the same name. */
export const SCRATCH_PREFIX = "silt-";

/** Holds a summary with all its warnings. */
const RESERVE_BYTES = 65536;

/** Where files are written until they are whole. A rename then puts each in place, so none is ever seen torn. */
export class Scratch {
  private readonly path: string;
  private readonly reserve: string;

  /**
   * `confirmHeld` comes between making a file and renaming it. A run that takes the folder over empties the scratch
   * first, so wherever this process was frozen meanwhile, either that check or the rename fails.
   */
  constructor(
    runPath: string,
    private readonly confirmHeld: () => void = () => {},
  ) {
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

  write(target: string, content: string | Uint8Array, patience?: number): void {
    this.place(this.temporaryName(), target, (temporary) => writeSynced(temporary, "wx", content), patience);
    syncDirectory(dirname(target));
  }

  /** Whole after a kill, but not surely after a power cut. For files that a run can do without. */
  writeUnsynced(target: string, content: string | Uint8Array, patience?: number): void {
    const fill = (temporary: string): number =>
      withDescriptor(temporary, "wx", (descriptor) => writeAllSync(descriptor, content));
    this.place(this.temporaryName(), target, fill, patience);
  }

  /** Needs no free space, as it writes over the reserve. Works once. */
  writeFromReserve(target: string, content: string): void {
    this.place(this.reserve, target, (temporary) => writeSynced(temporary, "r+", content));
    syncDirectory(dirname(target));
  }

  /** Puts a copy in a file's place, which cuts off any process that still has it open. */
  renew(target: string, patience?: number): void {
    const copy = (temporary: string): void => {
      copyFileSync(target, temporary, constants.COPYFILE_FICLONE);
      withDescriptor(temporary, "r+", fsyncSync);
    };
    this.place(this.temporaryName(), target, copy, patience);
    syncDirectory(dirname(target));
  }

  /** Each piece is written before the next is asked for, so its source may reuse one buffer. */
  async stream(target: string, pieces: Pieces): Promise<void> {
    const temporary = this.temporaryName();
    await writePieces(temporary, pieces, target);
    this.place(temporary, target, () => {});
    syncDirectory(dirname(target));
  }

  /** Returns the path of a file that stays here, for this process alone, until it is removed or the folder is closed. */
  async stash(pieces: Pieces): Promise<string> {
    const temporary = this.temporaryName();
    await writePieces(temporary, pieces);
    return temporary;
  }

  empty(): void {
    // A starter that is about to lose the race for the lock may be busy with its own entry.
    for (const name of namesIn(this.path)) bestEffort(() => remove(join(this.path, name), 0));
  }

  removeIfEmpty(): void {
    bestEffort(() => rmdirSync(this.path));
  }

  private temporaryName(): string {
    return join(this.path, `${SCRATCH_PREFIX}${randomUUID()}`);
  }

  private place(temporary: string, target: string, fill: (temporary: string) => void, patience?: number): void {
    try {
      attempt("write", target, () => {
        fill(temporary);
        this.confirmHeld();
        replace(temporary, target, patience);
      });
    } catch (error) {
      bestEffort(() => remove(temporary, 0));
      throw error;
    }
  }
}

function writeSynced(path: string, flags: string, content: string | Uint8Array): void {
  withDescriptor(path, flags, (descriptor) => {
    ftruncateSync(descriptor, writeAllSync(descriptor, content));
    fsyncSync(descriptor);
  });
}

/** Leaves no file if it fails. One that is to become a `target` is synced, and goes by that name in messages. */
async function writePieces(path: string, pieces: Pieces, target?: string): Promise<void> {
  const name = target ?? path;
  const handle = await attemptAsync("write", name, open(path, "wx"));
  try {
    let end = 0;
    // The source's own errors are not the disk's, and pass through as they are.
    for await (const piece of pieces) {
      const { position, bytes } = "position" in piece ? piece : { position: end, bytes: piece };
      end = Math.max(end, position + bytes.length);
      await attemptAsync("write", name, writeAll(handle, bytes, position));
    }
    if (target) await attemptAsync("write", name, handle.sync());
    await attemptAsync("write", name, handle.close());
  } catch (error) {
    await handle.close().catch(() => undefined);
    bestEffort(() => remove(path, 0));
    throw error;
  }
}
