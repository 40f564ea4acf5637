import { DivergedError, InputError, runCase } from "../../src/index.js";
import type { MethodName } from "../../src/physics/methods/settings.js";
import { signedPercent } from "../../src/studies/compare/table.js";
import { suspension } from "../cases.js";
import { timeSteps, withoutOutput } from "../timing.js";
import { arrayError, entryError, settlingError } from "./accuracy.js";
import { climbDown, lowestStable, type Verdict } from "./stability.js";

export const COLUMNS = [
  "array-8",
  "array-16",
  "array-24",
  "ten-cate",
  "cubic",
  "face-centred",
  "added-mass",
  "damping",
  "ripple",
  "cost",
  "density",
] as const;
export type Column = (typeof COLUMNS)[number];

export const HEADINGS: Record<Column, string> = {
  "array-8": "Array, D/h 8",
  "array-16": "Array, D/h 16",
  "array-24": "Array, D/h 24",
  "ten-cate": "ten Cate E4",
  cubic: "Cubic pack",
  "face-centred": "Face-centred pack",
  "added-mass": "Added mass",
  damping: "Damping",
  ripple: "Ripple",
  cost: "Cost per step",
  density: "Lowest stable density ratio",
};

/** The columns that are one check of a validation entry. */
const CHECKS: Partial<Record<Column, [entry: string, check: number]>> = {
  cubic: ["pack-cubic", 0],
  "face-centred": ["pack-face-centred", 0],
  "added-mass": ["shaken-sphere", 0],
  damping: ["shaken-sphere", 1],
  ripple: ["towed", 0],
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
    const check = CHECKS[column];
    if (check) return await entryError(method, ...check);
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
  if (column === "ripple") return `${(100 * result).toFixed(1)}%`;
  return column === "cost" ? result.toFixed(2) : signedPercent(result);
}
