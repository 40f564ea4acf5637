// A run folder in place of a case file.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { isFolder } from "../output/folder/files.js";
import { isSiltRun, type OpenMode } from "../output/folder/run-contents.js";
import { storedSummary } from "../output/summary.js";

export interface StoredRun {
  casePath: string;
  out: string;
  /** The layout that it had, which gives the same bits. */
  blocks?: number[];
}

/** The run that `silt run PATH` is to resume, or nothing if the path is no folder. `out` is what --out gave. */
export function storedRunAt(path: string, mode: OpenMode, out: string | undefined): StoredRun | undefined {
  if (!isFolder(path)) return undefined;
  const casePath = join(path, "case.yaml");
  if (!isSiltRun(path) || !existsSync(casePath)) {
    throw new InputError(`${path} is a folder, and holds no run to resume. Give a case file, or a run's folder.`);
  }
  if (mode !== "resume") {
    throw new InputError(
      `${path} is a run folder. Add --resume to go on with it. To start its case anew, give ${casePath} and another --out.`,
    );
  }
  if (out !== undefined && !(isFolder(out) && realpathSync(out) === realpathSync(path))) {
    throw new InputError(
      `A run folder is resumed in place, but --out names ${out}. Drop --out, or copy ${path} there and resume the copy.`,
    );
  }
  const blocks = storedSummary(path)?.blocks;
  return { casePath, out: path, blocks: blocks?.length ? blocks : undefined };
}
