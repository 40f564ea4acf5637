import type { MethodName } from "../../src/coupling/settings.js";
import { DivergedError, InputError, runCase } from "../../src/index.js";
import { signedPercent } from "../../src/report/comparison/table.js";
import { suspension } from "../cases.js";
import { timeSteps, withoutOutput } from "../timing.js";
import { arrayError, settlingError } from "./accuracy.js";
import { climbDown, lowestStable, type Verdict } from "./stability.js";

export const COLUMNS = ["array-8", "array-16", "array-24", "ten-cate", "cost", "density"] as const;
export type Column = (typeof COLUMNS)[number];

export const HEADINGS: Record<Column, string> = {
  "array-8": "Array, D/h 8",
  "array-16": "Array, D/h 16",
  "array-24": "Array, D/h 24",
  "ten-cate": "ten Cate E4",
  cost: "Cost per step",
  density: "Lowest stable density ratio",
};

export type Result = number | Verdict[] | "refused" | "diverged";

/** On an eighth of the suspension benchmark. */
async function secondsPerStep(method: MethodName): Promise<number> {
  const { document, steps } = suspension([64, 64, 64], [5, 5, 5]);
  const loaded = withoutOutput({ document: { ...document, coupling: { method } }, steps });
  return (await timeSteps((options) => runCase(loaded, { ...options, threads: 1 }))).seconds;
}

/** One cell of the table, on one thread. The cost is in seconds. */
export async function measureMethod(column: Column, method: MethodName): Promise<Result> {
  try {
    if (column === "cost") return await secondsPerStep(method);
    if (column === "density") return await climbDown(method);
    if (column === "ten-cate") return await settlingError(method);
    return await arrayError(method, Number(column.slice("array-".length)));
  } catch (error) {
    if (error instanceof InputError) return "refused";
    if (error instanceof DivergedError) return "diverged";
    throw error;
  }
}

export function cellText(column: Column, result: Result | undefined): string {
  if (Array.isArray(result)) return lowestStable(result);
  if (typeof result !== "number") return result ?? "not run";
  return column === "cost" ? result.toFixed(2) : signedPercent(result);
}
