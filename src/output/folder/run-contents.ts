import { existsSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.js";
import { SETUP } from "../setup.js";
import { requireReadableFormat, SUMMARY, storedSummary } from "../summary.js";
import { TIMING } from "../timing.js";
import { namesIn, remove } from "./files.js";
import { SCRATCH, SCRATCH_PREFIX } from "./scratch.js";
import {
  CHECKPOINT_FILES,
  DAMAGED_CHECKPOINTS,
  FIELD_FILES,
  FRAME_FILES,
  PARTICLE_FILES,
  SHAPE_FILES,
  stepFileName,
  stepsOnDisk,
} from "./step-files.js";
import { bestEffort } from "./storage-failure.js";

export type OpenMode = "new" | "resume" | "overwrite";

/** An empty file made before any other, so that a run killed at once is still told from a user's own files. */
export const MARKER = ".silt-run";
export const REPORT = "report.html";

const STEP_FILES = [CHECKPOINT_FILES, FIELD_FILES, PARTICLE_FILES, SHAPE_FILES, FRAME_FILES];
export const SERIES = ["flow", "particles", "probes", "suspension", "walls", "profiles", "events"] as const;
export const SERIES_FILES = SERIES.map((name) => `${name}.csv`);
const OTHER_NAMES = [
  ...SERIES_FILES,
  "fields.pvd",
  "particles.pvd",
  "shapes.pvd",
  REPORT,
  SETUP,
  TIMING,
  DAMAGED_CHECKPOINTS,
  "inputs",
  "case.yaml",
  SUMMARY,
];
/** A user may well keep meshes in a folder named shapes. Silt touches only its own files there. */
const RUN_NAMES = [...STEP_FILES.filter((kind) => kind !== SHAPE_FILES).map((kind) => kind.directory), ...OTHER_NAMES];

export function isSiltRun(path: string): boolean {
  // A copy made with a shell wildcard has lost the marker.
  return (
    existsSync(join(path, MARKER)) ||
    stepsOnDisk(path, CHECKPOINT_FILES).length > 0 ||
    storedSummary(path) !== undefined
  );
}

/** Refuses a folder whose contents do not allow the mode. */
export function checkContents(path: string, mode: OpenMode): void {
  // Asking for each name, unlike listing the folder, also finds Case.yaml where letter case is ignored.
  const present = RUN_NAMES.filter((name) => existsSync(join(path, name)));
  if (!isSiltRun(path)) {
    if (namesIn(join(path, SCRATCH)).some((name) => !name.startsWith(SCRATCH_PREFIX))) present.push(SCRATCH);
    if (present.length === 0) return;
    throw new InputError(
      `${path} is not a Silt run, but holds ${present.join(", ")}, which a run would replace. ` +
        "Neither --resume nor --overwrite touches such files: move them, or choose another folder with --out.",
    );
  }
  if (mode === "new" && present.length > 0) {
    throw new InputError(
      `${path} already holds a run. Continue it with --resume, replace it with --overwrite, ` +
        "or choose another folder with --out.",
    );
  }
  if (mode === "resume") requireReadableFormat(path, storedSummary(path)?.formatVersion);
}

/** Checkpoints go first: were this interrupted, one that outlived its series would resume with rows missing. */
export function deleteRun(path: string): void {
  for (const kind of STEP_FILES) {
    for (const step of stepsOnDisk(path, kind)) remove(join(path, stepFileName(kind, step)));
    // The folder stays if the user keeps something of their own in it.
    bestEffort(() => rmdirSync(join(path, kind.directory)));
  }
  for (const name of OTHER_NAMES) remove(join(path, name));
}
