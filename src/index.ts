// The package's public API, which docs/library.md describes.
import { type RunOptions, startRun } from "../services/run.js";
import type { LoadedCase } from "./case/case.js";
import type { CaseInput } from "./case/input.js";
import { type BuildOptions, buildCase as buildFromUnknown } from "./case/load.js";
import type { Summary } from "./output/summary.js";
import { reviewCase } from "./planning/advice.js";

export type { Progress } from "../services/coordinator/run-log.js";
export type { RunOptions } from "../services/run.js";
export type { Case, LoadedCase } from "./case/case.js";
export type { BoundaryInput, CaseInput, OrientationInput, ParticleInput, ShapeInput } from "./case/input.js";
export { type BuildOptions, type LoadOptions, loadCase } from "./case/load.js";
export { ClusterError, DivergedError, InputError, SiltError, StorageError } from "./errors.js";
export { readSeries } from "./output/series/read-series.js";
export { type Columns, type Results, readResults, type Selection } from "./output/series/results.js";
export { readSummary, type Summary } from "./output/summary.js";

/** A map whose keys are known only at run time cannot be checked by the compiler, and is let through. */
type CaseInputOr<Given> = string extends keyof Given ? Given : CaseInput;

/** Checks a case given as an object, which is left unchanged, and places its particles. It throws an InputError. */
export function buildCase<Given extends object>(document: CaseInputOr<Given>, options?: BuildOptions): LoadedCase {
  return buildFromUnknown(document, options);
}

/** Runs a case in this process. Resolves with the summary of a finished or stopped run, and rejects with a SiltError. */
export async function runCase(loaded: LoadedCase, options: RunOptions): Promise<Summary> {
  return startRun(loaded, { ...options, review: reviewCase }).done;
}
