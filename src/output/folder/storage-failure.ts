import { messageOf, SiltError, StorageError } from "../../errors.js";

const FULL = "the disk is full. Free some space, then continue with --resume.";
const FORBIDDEN = "permission is denied. Change the permissions, or choose another folder with --out.";
const NOT_A_FOLDER = "a file is where a folder should be. Move it, or choose another folder with --out.";

const EXPLANATIONS: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: "the disk is full (your quota is used up). Free some space, then continue with --resume.",
  EFBIG:
    "the file is larger than the system allows. Raise the limit (ulimit -f) or move the run to another file system, then continue with --resume.",
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EBUSY: "another program has it open. Close that program, then continue with --resume.",
  EROFS: "the file system is read-only. Mount it for writing, or choose another folder with --out.",
  ENOENT: "it or its folder does not exist. Check the path, and that nothing else moves or deletes the run's files.",
  EEXIST: NOT_A_FOLDER,
  ENOTDIR: NOT_A_FOLDER,
  EISDIR: "a folder is where a file should be. Move it, or choose another folder with --out.",
  EXDEV: "it is on another file system than the run folder. Keep the whole run folder on one.",
};

/** The system's name for an error, such as ENOSPC. */
export function codeOf(error: unknown): string | undefined {
  const { code, errno } = (error ?? {}) as NodeJS.ErrnoException;
  // Node.js 20 has no name for an exhausted quota, only its number on Linux or macOS.
  if (errno === (process.platform === "darwin" ? -69 : -122)) return "EDQUOT";
  return code;
}

/** Words a file-system failure for the user. `action` is a verb: "write", "read". */
export function storageFailure(action: string, path: string, error: unknown): SiltError {
  if (error instanceof SiltError) return error;
  const explanation =
    EXPLANATIONS[codeOf(error) ?? ""] ?? `${messageOf(error)}. Check the disk, then continue with --resume.`;
  return new StorageError(`Cannot ${action} ${path}: ${explanation}`, { cause: error });
}

export function attempt<Result>(action: string, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw storageFailure(action, path, error);
  }
}

export async function attemptAsync<Result>(action: string, path: string, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    throw storageFailure(action, path, error);
  }
}

/** For tidying up, where a second failure must not hide the first. */
export function bestEffort(work: () => void): void {
  try {
    work();
  } catch {
    // Whatever is left behind is repaired when the folder is next opened.
  }
}
