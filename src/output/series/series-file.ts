import { closeSync, constants, fstatSync, fsyncSync, ftruncateSync, openSync } from "node:fs";
import { InputError } from "../../errors.js";
import { readAt, writeAllSync } from "../folder/files.js";
import type { RunFolder } from "../folder/run-folder.js";
import { attempt, bestEffort } from "../folder/storage-failure.js";

const BLOCK_BYTES = 65536;
/** Room for any step and the comma after it. */
const STEP_BYTES = 20;
const NEWLINE = 10;

/** An append-only CSV file whose first column is the step, which never falls from one row to the next. */
export class SeriesFile {
  private readonly path: string;
  private readonly header: Buffer;
  private openDescriptor: number | undefined;

  constructor(
    private readonly folder: RunFolder,
    name: string,
    private readonly columns: readonly string[],
  ) {
    this.path = folder.prepare(name);
    this.header = Buffer.from(this.lineOf(columns));
    // Windows cannot truncate a file that is open for appending, so each write names its place.
    this.openDescriptor = attempt("write", this.path, () => openSync(this.path, constants.O_RDWR | constants.O_CREAT));
    try {
      attempt("write", this.path, () => this.ensureHeader());
      this.cutFrom(Number.POSITIVE_INFINITY);
    } catch (error) {
      bestEffort(() => this.close());
      throw error;
    }
  }

  /** Drops every row of this step or a later one, and a torn last line. */
  cutFrom(step: number): void {
    this.folder.confirmHeld();
    attempt("cut back", this.path, () => this.truncate(this.endOfRowsBefore(step)));
  }

  /** Adds all the rows or, if it throws, none. */
  append(rows: Iterable<ArrayLike<number | string>>): void {
    this.folder.confirmHeld();
    const sizeBefore = attempt("write", this.path, () => this.size());
    let end = sizeBefore;
    const write = (text: string): void => {
      end += attempt("write", this.path, () => writeAllSync(this.descriptor, text, end));
    };
    try {
      let pending = "";
      for (const row of rows) {
        pending += this.lineOf(row);
        if (pending.length < BLOCK_BYTES) continue;
        write(pending);
        pending = "";
      }
      write(pending);
    } catch (error) {
      bestEffort(() => this.truncate(sizeBefore));
      throw error;
    }
  }

  /** Makes the rows survive a power cut. Call it before writing a checkpoint that counts on them. */
  sync(): void {
    attempt("write", this.path, () => fsyncSync(this.descriptor));
  }

  close(): void {
    const descriptor = this.openDescriptor;
    this.openDescriptor = undefined;
    if (descriptor !== undefined) attempt("write", this.path, () => closeSync(descriptor));
  }

  private get descriptor(): number {
    if (this.openDescriptor === undefined) throw new Error("the file is closed");
    return this.openDescriptor;
  }

  private lineOf(row: ArrayLike<number | string>): string {
    if (row.length !== this.columns.length) {
      throw new RangeError(`A row of ${this.path} has ${row.length} values for ${this.columns.length} columns.`);
    }
    // JSON has the same digits for a finite number, and makes no string for each, which is about twice as fast.
    if (Array.isArray(row) && row.every(Number.isFinite)) return `${JSON.stringify(row).slice(1, -1)}\n`;
    let line = cellOf(row[0]);
    for (let column = 1; column < row.length; column++) line += `,${cellOf(row[column])}`;
    return `${line}\n`;
  }

  private ensureHeader(): void {
    const start = readAt(this.descriptor, 0, Math.min(this.size(), this.header.length + BLOCK_BYTES));
    if (start.subarray(0, this.header.length).equals(this.header)) return;
    // A power cut may leave zeros in place of bytes that were not yet synced.
    const isTorn = this.header.every((byte, at) => start[at] === byte || start[at] === 0);
    if (!isTorn && start.includes(NEWLINE)) {
      throw new InputError(
        `${this.path} does not have the columns that this run writes (${this.columns.join(",")}). ` +
          "Move the file away to begin a new one, or start again with --overwrite.",
      );
    }
    if (!isTorn) this.truncate(0);
    writeAllSync(this.descriptor, this.header, 0);
  }

  /** Walks back from the end a block at a time, so the cost is that of the rows dropped. */
  private endOfRowsBefore(step: number): number {
    const headerNewline = this.header.length - 1;
    let lineEnd: number | undefined;
    for (let blockEnd = this.size(); blockEnd > headerNewline; blockEnd -= BLOCK_BYTES) {
      const blockStart = Math.max(headerNewline, blockEnd - BLOCK_BYTES);
      // Reading a little past the block gives the step of a line that starts at its very end.
      const block = readAt(this.descriptor, blockStart, blockEnd - blockStart + STEP_BYTES);
      for (let index = blockEnd - blockStart - 1; index >= 0; index--) {
        if (block[index] !== NEWLINE) continue;
        const lineStep = Number(/^(\d+)[,\n]/.exec(block.toString("latin1", index + 1, index + 1 + STEP_BYTES))?.[1]);
        if (lineEnd !== undefined && lineStep < step) return lineEnd;
        lineEnd = blockStart + index + 1;
      }
    }
    return this.header.length;
  }

  private size(): number {
    return fstatSync(this.descriptor).size;
  }

  private truncate(size: number): void {
    if (size < this.size()) ftruncateSync(this.descriptor, size);
  }
}

function cellOf(value: number | string): string {
  // JavaScript prints the shortest digits that read back as the same double, and −0 as 0.
  if (typeof value === "number") return String(value);
  // One row must stay one line for the backward scan.
  const text = value.replace(/[\r\n]+/g, " ");
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
