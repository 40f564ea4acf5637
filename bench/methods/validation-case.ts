import { type LoadedCase, loadCase } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import type { MethodName } from "../../src/physics/methods/settings.js";
import { type Entry, overridesOf, readEntries } from "../../src/studies/validate/entry.js";

/** For a run whose series are all that is read. */
export const SERIES_ONLY = ["output.fields=false", "checkpoint=false"];
export const EVERY_STEP = "output.series.everySteps=1";

export interface Benchmark {
  entry: Entry;
  run: string;
  /** The published value, in the units of the series. */
  reference: number;
}

/** One run of a validation entry, and the first check that measures it alone. */
export function benchmarkOf(name: string, run = "run"): Benchmark {
  const [entry] = readEntries(packagePath("validation"), [name]);
  const check = entry.checks.find(({ runs = [run], combine }) => runs.includes(run) && !combine);
  if (typeof check?.measure !== "object" || !("series" in check.measure))
    throw new Error(`${name} has no check of a series in its run ${run}.`);
  return { entry, run, reference: check.reference / check.measure.scale };
}

export function loadBenchmark(
  { entry, run }: Benchmark,
  method: MethodName,
  changes: string[] = [],
): Promise<LoadedCase> {
  return loadCase(entry.case, {
    overrides: [...overridesOf(entry, run), `coupling.method=${method}`, ...SERIES_ONLY, ...changes],
  });
}
