// Reads a bounded part of a CSV series of any size, by seeking.
import { fstatSync, readSync } from "node:fs";
import { withDescriptor } from "../output/folder/files.js";
import type { RunFiles } from "./run-files.js";

/** Longer than several rows of any series. */
const WINDOW_BYTES = 8192;
const MOST_WINDOWS = 1024;

/** Rows of a series. Text reads as NaN. */
export class Rows {
  constructor(
    private readonly names: readonly string[],
    private readonly cells: readonly string[][],
    /** Whether rows were passed over. */
    readonly isSampled = false,
  ) {}

  get count(): number {
    return this.cells.length;
  }

  /** Further models put their columns at the end. */
  namesAfter(last: string): string[] {
    return this.names.slice(this.names.indexOf(last) + 1);
  }

  texts(name: string): string[] {
    const index = this.names.indexOf(name);
    return this.cells.map((row) => row[index]);
  }

  column(name: string): number[] {
    return this.texts(name).map(Number);
  }

  where(name: string, isKept: (text: string) => boolean): Rows {
    const index = this.names.indexOf(name);
    return new Rows(
      this.names,
      this.cells.filter((row) => isKept(row[index])),
      this.isSampled,
    );
  }

  /** The rows of each of the first few values of a column. */
  groups(name: string, most: number): [string, Rows][] {
    return [...new Set(this.texts(name))].slice(0, most).map((key) => [key, this.where(name, (text) => text === key)]);
  }
}

class Reader {
  private readonly size: number;
  private readonly start: number;
  private readonly names: string[];

  constructor(private readonly descriptor: number) {
    this.size = fstatSync(descriptor).size;
    const [header] = this.read(0, WINDOW_BYTES).split("\n");
    this.start = header.length + 1;
    this.names = header.split(",");
  }

  /** All the rows between two offsets or, if they are too many, evenly spread runs of them with both ends. */
  rows(from = this.start, to = this.size): Rows {
    const isSampled = to - from > MOST_WINDOWS * WINDOW_BYTES;
    const windowAt = (index: number): string[] =>
      this.lines(from + Math.floor((index * (to - from - WINDOW_BYTES)) / (MOST_WINDOWS - 1)), WINDOW_BYTES);
    const lines = isSampled
      ? Array.from({ length: MOST_WINDOWS }, (_, index) => windowAt(index)).flat()
      : this.lines(from, to - from);
    const cells = lines.map((line) => line.split(",")).filter((row) => row.length === this.names.length);
    return new Rows(this.names, cells, isSampled);
  }

  /** The rows of the step that lies at a share of the way through the file. */
  stepAt(share: number): Rows {
    const offset = this.start + Math.floor(share * (this.size - this.start));
    const from = Math.max(this.start, offset - WINDOW_BYTES);
    const line = this.lines(offset, WINDOW_BYTES)[0] ?? this.lines(from, WINDOW_BYTES).at(-1);
    if (line === undefined) return new Rows(this.names, []);
    const step = Number.parseInt(line, 10);
    return this.rows(this.offsetOf(step), this.offsetOf(step + 1));
  }

  /** Where the rows of this step and later ones begin. Steps never fall, so bisection finds it. */
  private offsetOf(step: number): number {
    let [low, high] = [this.start, this.size];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (Number.parseInt(this.lines(middle, WINDOW_BYTES)[0], 10) < step) low = middle + 1;
      else high = middle;
    }
    return low + this.read(low - 1, WINDOW_BYTES).indexOf("\n");
  }

  /** The lines that lie whole in a range, which leaves out the torn end of a live run's file. */
  private lines(from: number, length: number): string[] {
    return this.read(from - 1, length + 1)
      .split("\n")
      .slice(1, -1);
  }

  private read(position: number, length: number): string {
    const bytes = Buffer.allocUnsafe(Math.max(0, length));
    return bytes.toString("latin1", 0, readSync(this.descriptor, bytes, 0, bytes.length, position));
  }
}

function withReader<Result>(files: RunFiles, name: string, use: (reader: Reader) => Result): Result | undefined {
  return files.use(`${name}.csv`, (path) => withDescriptor(path, "r", (descriptor) => use(new Reader(descriptor))));
}

export function sampleSeries(files: RunFiles, name: string): Rows {
  return withReader(files, name, (reader) => reader.rows()) ?? new Rows([], []);
}

/** The steps at these shares of the way through a series, each once. */
export function sampleSteps(files: RunFiles, name: string, shares: readonly number[]): Rows[] {
  const steps = withReader(files, name, (reader) => shares.map((share) => reader.stepAt(share))) ?? [];
  return [...new Map(steps.filter(({ count }) => count > 0).map((rows) => [rows.texts("step")[0], rows])).values()];
}
