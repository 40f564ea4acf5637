import { type RunOptions, startRun } from "../../services/run.js";
import type { LoadedCase } from "../case/case.js";
import { DivergedError } from "../errors.js";
import { reviewCase } from "../planning/advice.js";
import type { ProgressDisplay } from "./display.js";
import { checkpointOnSignal } from "./signals.js";

/** Shows one of a study's many runs. If it diverges the others go on, so that error is returned, not thrown. */
export async function runInStudy(
  loaded: LoadedCase,
  display: ProgressDisplay,
  options: RunOptions,
): Promise<Error | undefined> {
  try {
    const run = startRun(loaded, { ...options, review: reviewCase, onProgress: (each) => display.onProgress(each) });
    await checkpointOnSignal(run).done;
    return undefined;
  } catch (error) {
    if (error instanceof DivergedError) return error;
    throw error;
  } finally {
    display.close();
  }
}
