import { formatNumber, formatVector } from "../brief.js";
import { evaluate, isConstant } from "../formula/evaluate.js";
import type { Formula } from "../formula/formula.js";
import type { Triple } from "../grid/domain.js";
import type { TimeSettings } from "../physics/pace/settings.js";
import type { KeyPath, Origin } from "./origin.js";

const INTERVALS_PER_AXIS = 16;
/** Unevenly spaced, so that a periodic signal is not met at its zeros only. */
const FRACTIONS_OF_RUN = [0, 0.0013, 0.0171, 0.0902, 0.2361, 0.382, 0.5279, 0.618, 0.8541, 1];

export function sampleTimes(duration: number): number[] {
  return duration > 0 ? FRACTIONS_OF_RUN.map((fraction) => fraction * duration) : [0];
}

/** The time at which the run ends; undefined when only a count of adaptive steps bounds it. */
export function knownDuration({ end, steps, dt }: TimeSettings): number | undefined {
  const duration = Math.min(end ?? Infinity, steps !== undefined && dt !== undefined ? steps * dt : Infinity);
  return Number.isFinite(duration) ? duration : undefined;
}

/** Some of the places along an axis where the staggered grid has values, on the cells' faces or at their centres. */
export function staggeredShares(cells: number, isOnFaces: boolean): number[] {
  const [last, shift] = isOnFaces ? [cells, 0] : [cells - 1, 0.5];
  const intervals = Math.max(1, Math.min(last, INTERVALS_PER_AXIS));
  return Array.from(
    { length: intervals + 1 },
    (_, sample) => (Math.round((sample * last) / intervals) + shift) / cells,
  );
}

export interface Samples {
  points: Triple[];
  times: number[];
  dimension: number;
}

/** The largest magnitude of a formula over the samples. Refuses one that is not finite at some sample. */
export function finiteMagnitude(formula: Formula, samples: Samples, path: KeyPath, origin: Origin): number {
  if (isConstant(formula)) return Math.abs(evaluate(formula, 0, 0, 0, 0));
  let largest = 0;
  for (const time of formula.usesTime ? samples.times : [0]) {
    for (const point of formula.usesSpace ? samples.points : samples.points.slice(0, 1)) {
      const value = evaluate(formula, ...point, time);
      largest = Math.max(largest, Math.abs(value));
      if (Number.isFinite(value)) continue;
      const where = formula.usesSpace ? ` at ${formatVector(point, samples.dimension)}` : "";
      const when = formula.usesTime ? ` at t = ${formatNumber(time)}` : "";
      const remedy = "Check its divisions, roots and logarithms.";
      throw origin.refusal(path, `"${formula.source}" is not finite${where}${when}: it gives ${value}. ${remedy}`);
    }
  }
  return largest;
}
