// Windows refuses to replace, move or delete a file while another program has it open, and so do its shares on Linux.
import { renameSync } from "node:fs";
import { StorageError } from "../../errors.js";
import { codeOf } from "./storage-failure.js";

const REFUSALS = ["EPERM", "EBUSY", "EACCES"];
/** Outlasts a virus scanner, or a script that reads the file. */
const PATIENCE_MILLISECONDS = 10_000;
/** For a change that the run can do without. */
const BRIEF_PATIENCE_MILLISECONDS = 50;
const POLL_MILLISECONDS = 10;

export class InUseError extends StorageError {}

export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Repeats the work while it is refused. The codes do not tell a file that is in use from one that is forbidden. */
export function onceFree(action: string, path: string, work: () => void, patience = PATIENCE_MILLISECONDS): void {
  for (const deadline = performance.now() + patience; ; sleepSync(POLL_MILLISECONDS)) {
    try {
      work();
      return;
    } catch (error) {
      if (!REFUSALS.includes(codeOf(error) ?? "")) throw error;
      if (performance.now() < deadline) continue;
      throw new InUseError(
        `Cannot ${action} ${path}: another program has it open, or permission is denied. ` +
          "Close that program or change the permissions, then continue with --resume.",
        { cause: error },
      );
    }
  }
}

export function replace(source: string, target: string, patience?: number): void {
  onceFree("write", target, () => renameSync(source, target), patience);
}

/** Leaves a change undone if its file stays in use, so that a reader cannot end a run over it. */
export function unlessInUse(change: (patience: number) => void): void {
  try {
    change(BRIEF_PATIENCE_MILLISECONDS);
  } catch (error) {
    if (!(error instanceof InUseError)) throw error;
  }
}
