import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError, StorageError } from "../errors.js";
import { textIfPresent } from "./folder/files.js";
import { unlessInUse } from "./folder/in-use.js";
import { hasLiveHolder } from "./folder/lock-holder.js";
import { attempt } from "./folder/storage-failure.js";

export const SUMMARY = "summary.json";

/** The version of the run folder as a whole. Checkpoints carry their own. */
const FORMAT_VERSION = 1;

const DIED =
  "The run's process is gone: it was killed, ran out of memory or lost its machine. Continue it with --resume.";

export interface Summary {
  status: "running" | "finished" | "stopped" | "diverged" | "failed";
  steps: number;
  time: number;
  /** The total count. */
  cells: number;
  particles: number;
  /** The count along each axis. */
  blocks: number[];
  /** The median wall time. */
  secondsPerStep: number;
  /** An estimate of the wall time still needed. Only while the run goes on, and once its step has settled. */
  secondsLeft?: number;
  recoveries: number;
  stateHash: string | null;
  /** What the run warned of, from its set-up on. Folders of the first release have none. */
  warnings?: string[];
  error?: string;
}

export type StoredSummary = Summary & { formatVersion: number };

/** What a summary needs of a RunFolder, which in turn reads summaries to know a run. */
interface SummaryFolder {
  writeAtomically(name: string, content: string, patience?: number): void;
  writeEvenIfFull(name: string, content: string): void;
}

export function writeSummary(folder: SummaryFolder, summary: Summary): void {
  const text = `${JSON.stringify({ ...summary, formatVersion: FORMAT_VERSION }, null, 2)}\n`;
  if (summary.status === "running") unlessInUse((patience) => folder.writeAtomically(SUMMARY, text, patience));
  else folder.writeEvenIfFull(SUMMARY, text);
}

/** Takes the run folder, or its summary.json. A run whose process has died is "failed", though the file cannot say so. */
export function readSummary(path: string): StoredSummary {
  const file = basename(path) === SUMMARY ? path : join(path, SUMMARY);
  const first = readSummaryFile(file);
  if (first.status !== "running" || mayBeHeld(dirname(file))) return first;
  // The run may have ended well since the first reading, and another may even have begun.
  const second = readSummaryFile(file);
  if (second.status !== "running" || mayBeHeld(dirname(file))) return second;
  const { secondsLeft: _, ...lastKnown } = second;
  return { ...lastKnown, status: "failed", error: DIED };
}

function mayBeHeld(runPath: string): boolean {
  try {
    return hasLiveHolder(runPath);
  } catch {
    // A lock that cannot be read is no proof of death.
    return true;
  }
}

function readSummaryFile(file: string): StoredSummary {
  const summary = parseSummary(attempt("read", file, () => readFileSync(file, "utf8")));
  if (summary === undefined) {
    throw new StorageError(
      `Cannot read ${file}: it is damaged, or not Silt's. Check the path, or write it anew with --resume.`,
    );
  }
  requireReadableFormat(dirname(file), summary.formatVersion);
  return summary;
}

/** The summary as it was written; undefined if the folder has none that Silt wrote. */
export function storedSummary(runPath: string): StoredSummary | undefined {
  return parseSummary(textIfPresent(join(runPath, SUMMARY)) ?? "");
}

export function requireReadableFormat(runPath: string, version: number | undefined): void {
  if (version === undefined || version <= FORMAT_VERSION) return;
  throw new InputError(
    `${runPath} was written by a later Silt (folder format ${version}; this one reads ${FORMAT_VERSION}). ` +
      "Upgrade Silt, or start again with --overwrite.",
  );
}

function parseSummary(text: string): StoredSummary | undefined {
  try {
    const summary: StoredSummary = JSON.parse(text);
    const isSilts = Number.isInteger(summary.formatVersion) && "status" in summary && "stateHash" in summary;
    return isSilts ? summary : undefined;
  } catch {
    return undefined;
  }
}
