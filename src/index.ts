// The package's public API.
export type { Progress } from "../services/coordinator/journal.js";
export { type RunOptions, runCase } from "../services/run.js";
export type { Case, LoadedCase } from "./case/case.js";
export { buildCase, loadCase } from "./case/load.js";
export { ClusterError, DivergedError, InputError, SiltError, StorageError } from "./errors.js";
export { readSeries } from "./output/read-series.js";
export { readSummary, type Summary } from "./output/summary.js";
