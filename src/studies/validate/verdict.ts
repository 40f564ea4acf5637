import { brief } from "../../brief.js";
import { slopeOf } from "../time-series.js";
import type { Check } from "./entry.js";

export interface Verdict {
  result: number;
  /** How far the result is from the reference, and how far it may be, for people to read. */
  error: string;
  tolerance: string;
  passed: boolean;
}

function combine({ combine: method }: Check, values: readonly number[]): number {
  if (method === undefined) return values[0];
  if (method === "ratio") return values[values.length - 1] / values[0];
  if ("nearest" in method) {
    const misses = values.map((value) => Math.abs(value - method.nearest));
    return method.among[misses.indexOf(Math.min(...misses))] ?? Number.NaN;
  }
  return slopeOf(method.order.map(Math.log), values.map(Math.log));
}

/** Compares the runs' measures with the reference. A result that is not a number fails. */
export function judge(check: Check, values: readonly number[]): Verdict {
  const result = combine(check, values);
  const { reference, tolerance } = check;
  const miss = result - reference;
  const sign = miss > 0 ? "+" : "";
  if ("relative" in tolerance) {
    const error = miss / Math.abs(reference);
    const passed = Math.abs(error) <= tolerance.relative;
    return {
      result,
      error: `${sign}${(100 * error).toFixed(2)}%`,
      tolerance: `±${brief(100 * tolerance.relative)}%`,
      passed,
    };
  }
  const error = `${sign}${brief(miss, 2)}`;
  if ("absolute" in tolerance) {
    return { result, error, tolerance: `±${brief(tolerance.absolute)}`, passed: Math.abs(miss) <= tolerance.absolute };
  }
  const { atLeast, atMost } = tolerance;
  const bounds = [atLeast === undefined ? "" : `≥ ${brief(atLeast)}`, atMost === undefined ? "" : `≤ ${brief(atMost)}`];
  const passed = result >= (atLeast ?? Number.NEGATIVE_INFINITY) && result <= (atMost ?? Number.POSITIVE_INFINITY);
  return { result, error, tolerance: bounds.filter(Boolean).join(", "), passed };
}
