import { readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { InputError } from "../errors.js";
import { attempt, codeOf, storageFailure } from "../output/folder/storage-failure.js";
import { SUMMARY } from "../output/summary.js";

/** Reads a run folder that may be changing. A link that leads out of the folder counts as a missing file. */
export class RunFiles {
  readonly root: string;

  constructor(path: string) {
    const root = realPathOf(path);
    this.root = root ?? path;
    if (root === undefined || this.pathOf(SUMMARY) === undefined) {
      throw new InputError(
        `${path} is not a Silt run: it has no ${SUMMARY}. Give a run's folder, such as runs/<name>.`,
      );
    }
  }

  pathOf(name: string): string | undefined {
    const path = realPathOf(join(this.root, name));
    const isInside = path?.startsWith(join(this.root, sep));
    return path && isInside && statSync(path, { throwIfNoEntry: false })?.isFile() ? path : undefined;
  }

  /** Gives undefined if the file is missing, or is removed before it is read. */
  use<Result>(name: string, read: (path: string) => Result): Result | undefined {
    const path = this.pathOf(name);
    if (path === undefined) return undefined;
    return attempt("read", path, () => {
      try {
        return read(path);
      } catch (error) {
        if (codeOf(error) === "ENOENT") return undefined;
        throw error;
      }
    });
  }

  bytes(name: string): Buffer | undefined {
    return this.use(name, (path) => readFileSync(path));
  }

  text(name: string): string | undefined {
    return this.bytes(name)?.toString("utf8");
  }

  /** Changes whenever the file does. */
  stampOf(name: string): string {
    const statistics = this.use(name, (path) => statSync(path));
    return statistics ? `${statistics.size}-${statistics.mtimeMs}` : "none";
  }
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP"].includes(codeOf(error) ?? "")) return undefined;
    throw storageFailure("read", path, error);
  }
}
