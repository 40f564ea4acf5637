// What a chart's axes span.
import type { Chart, Line } from "../src/report/page-data.js";

export type Direction = "x" | "y";
export type Points = Record<Direction, number[]>;

/** The share of a run that counts as its start, and how far that must stretch an axis to be left off it. */
const START_SHARE = 0.03;
const SPIKE_FACTOR = 4;

export function isLogarithmic({ logarithmic }: Chart, direction: Direction): boolean {
  return logarithmic === "both" || logarithmic === direction;
}

/** A line as it is plotted: logarithms where the axis asks for them, without the points that have none. */
export function plotted(chart: Chart, line: Line): Points {
  const [x, y] = (["x", "y"] as const).map((to) => (isLogarithmic(chart, to) ? line[to].map(Math.log10) : line[to]));
  const isFinitePoint = (_: number, index: number): boolean => Number.isFinite(x[index] + y[index]);
  return { x: x.filter(isFinitePoint), y: y.filter(isFinitePoint) };
}

export function rangeOf(chart: Chart, direction: Direction, values: number[]): [number, number] {
  const { target, categories, lines } = chart;
  if (direction === "x" && categories) return [-0.5, categories.length - 0.5];
  const marks = target?.axis === direction ? [target.value, target.low, target.high] : [];
  const all = [...values, ...marks.filter((mark) => mark !== undefined)];
  if (all.length === 0) return [0, 1];
  const [least, most] = [Math.min(...all), Math.max(...all)];
  const isTight = direction === "x" && !lines.some(({ style }) => style?.endsWith("points")) && chart.xLabel === "time";
  const isFlat = most - least <= 1e-5 * Math.abs(most);
  const margin = isFlat ? 0.1 * Math.abs(most) || 1 : isTight ? 0 : 0.06 * (most - least);
  return [least - margin, most + margin];
}

/** The values after an impulsive start, if its spike would flatten all of them. */
export function valuesAfterSpike(chart: Chart, lines: Points[]): number[] | undefined {
  const [times, all] = [lines.flatMap(({ x }) => x), lines.flatMap(({ y }) => y)];
  if (!chart.mayStartWithSpike || times.length < 50) return undefined;
  const settled = START_SHARE * Math.max(...times);
  const later = all.filter((_, index) => times[index] > settled);
  const spread = (values: number[]): number => Math.max(...values) - Math.min(...values);
  return spread(all) > SPIKE_FACTOR * spread(later) ? later : undefined;
}
