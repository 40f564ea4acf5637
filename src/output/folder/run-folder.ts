import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { type Pieces, remove, syncDirectory, syncParents } from "./files.js";
import { FolderLock } from "./folder-lock.js";
import { InUseError, unlessInUse } from "./in-use.js";
import { checkContents, deleteRun, MARKER, type OpenMode, SERIES_FILES } from "./run-contents.js";
import { Scratch } from "./scratch.js";
import { attempt, bestEffort } from "./storage-failure.js";

/** A run folder that this process alone may write, until it is closed. Names are paths within the folder. */
export class RunFolder {
  private readonly scratch: Scratch;
  private isMarked = false;
  private isClosed = false;

  private constructor(
    readonly path: string,
    private readonly lock: FolderLock,
  ) {
    this.scratch = new Scratch(path, () => this.confirmHeld());
  }

  static open(path: string, mode: OpenMode): RunFolder {
    attempt("create", path, () => mkdirSync(path, { recursive: true }));
    const folder = new RunFolder(path, FolderLock.acquire(path));
    try {
      // Even if the mode is then refused: the next run to come will not know of the eviction.
      if (folder.lock.mayHaveRival && existsSync(folder.file(MARKER))) folder.shutOutRival();
      checkContents(path, mode);
      folder.scratch.reset();
      if (mode === "overwrite") {
        folder.mark();
        deleteRun(path);
      }
    } catch (error) {
      folder.scratch.removeIfEmpty();
      folder.lock.release();
      throw error;
    }
    return folder;
  }

  file(name: string): string {
    const path = join(this.path, name);
    if (relative(this.path, path).split(sep)[0] === "..") throw new RangeError(`${name} is outside the run folder.`);
    return path;
  }

  get isHeld(): boolean {
    return !this.isClosed && this.lock.isHeld;
  }

  /** Throws unless this process still holds the folder. Comes before every change to it. */
  confirmHeld(): void {
    if (this.isClosed) throw new Error(`The run folder ${this.path} is closed.`);
    this.lock.confirm();
  }

  /** The path of a file that is about to be written, with its subfolder made. */
  prepare(name: string): string {
    const path = this.file(name);
    this.confirmHeld();
    this.mark();
    const created = attempt("create", dirname(path), () => mkdirSync(dirname(path), { recursive: true }));
    if (created !== undefined) syncDirectory(this.path);
    return path;
  }

  writeAtomically(name: string, content: string | Uint8Array, patience?: number): void {
    this.scratch.write(this.prepare(name), content, patience);
  }

  /** For a file that the run can do without. A power cut may leave it short, and a reader may keep the old one there. */
  writeUnsynced(name: string, content: string | Uint8Array): void {
    unlessInUse((patience) => this.scratch.writeUnsynced(this.prepare(name), content, patience));
  }

  remove(name: string, patience?: number): void {
    this.confirmHeld();
    remove(this.file(name), patience);
  }

  /** Removes a file that only takes up room, unless a reader holds it. */
  discard(name: string): void {
    unlessInUse((patience) => this.remove(name, patience));
  }

  /** For data too large to hold whole. */
  async streamAtomically(name: string, pieces: Pieces): Promise<void> {
    await this.scratch.stream(this.prepare(name), pieces);
  }

  /** For data that this process only passes on to itself. Returns its path. No later run finds it. */
  async stash(pieces: Pieces): Promise<string> {
    this.confirmHeld();
    return this.scratch.stash(pieces);
  }

  /** Writes a small file even if the disk is full, which works once per run. */
  writeEvenIfFull(name: string, content: string): void {
    try {
      this.writeAtomically(name, content);
    } catch (error) {
      if (error instanceof InUseError) throw error;
      this.confirmHeld();
      try {
        this.scratch.writeFromReserve(this.file(name), content);
      } catch {
        throw error;
      }
    }
  }

  writeCase(loaded: { text: string; attachments: readonly { path: string; bytes: Uint8Array }[] }): void {
    // The case goes last, so that it never names a table that is not there.
    for (const { path, bytes } of loaded.attachments) this.writeAtomically(path, bytes);
    this.writeAtomically("case.yaml", loaded.text);
  }

  /** Never throws, and may be called again. */
  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    // After a takeover the scratch folder is the new holder's.
    if (this.lock.isHeld) {
      bestEffort(() => this.scratch.empty());
      this.scratch.removeIfEmpty();
    }
    this.lock.release();
  }

  /** A frozen holder may wake in the middle of a write. Its temporary files go, and its open series become orphans. */
  private shutOutRival(): void {
    this.scratch.reset();
    // Most silent holders are dead, so a series that is missing, or too large to copy, must not stop the run.
    for (const name of SERIES_FILES) bestEffort(() => this.scratch.renew(this.file(name), 0));
  }

  private mark(): void {
    if (this.isMarked) return;
    attempt("write", this.file(MARKER), () => writeFileSync(this.file(MARKER), "", { flag: "a" }));
    // No other name may outlast the marker in a power cut, and no checkpoint is safer than the folder's own name.
    syncDirectory(this.path);
    syncParents(this.path);
    this.isMarked = true;
  }
}
