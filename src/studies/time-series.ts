// Numbers drawn from a time series.
import { average, largest, smallest } from "../math/statistics.js";

export interface Signal {
  times: number[];
  values: number[];
}

/** The least-squares slope of y against x. */
export function slopeOf(xs: readonly number[], ys: readonly number[]): number {
  const centred = xs.map((x) => x - average(xs));
  return average(centred.map((x, index) => x * ys[index])) / average(centred.map((x) => x * x));
}

/** The times at which the signal rises through a level, by linear interpolation. */
export function risesThrough({ times, values }: Signal, level: number): number[] {
  return values.flatMap((value, index) => {
    const before = values[index - 1];
    if (!(before < level && value >= level)) return [];
    return [times[index - 1] + ((level - before) / (value - before)) * (times[index] - times[index - 1])];
  });
}

export function fallsThrough({ times, values }: Signal, level: number): number[] {
  return risesThrough({ times, values: values.map((value) => -value) }, -level);
}

export function valueAt({ times, values }: Signal, time: number): number {
  const after = times.findIndex((other) => other >= time);
  const share = (time - times[after - 1]) / (times[after] - times[after - 1]);
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

function timeMean({ times, values }: Signal): number {
  const areas = values
    .slice(1)
    .map((value, index) => ((value + values[index]) / 2) * (times[index + 1] - times[index]));
  return (average(areas) * areas.length) / (times[times.length - 1] - times[0]);
}

function peak({ values }: Signal): number {
  return largest(values.map(Math.abs));
}

/** What is left of the values when the least-squares multiples of some curves are taken out, by Gram and Schmidt. */
function residualAfter(values: readonly number[], curves: readonly number[][]): number[] {
  if (curves.length === 0) return [...values];
  const [first, ...others] = curves;
  const without = (curve: readonly number[]): number[] => {
    const share = average(curve.map((value, at) => value * first[at])) / average(first.map((value) => value * value));
    return curve.map((value, at) => value - share * first[at]);
  };
  return residualAfter(without(values), others.map(without));
}

/**
 * The amplitude of a load's cosine or sine over its last whole periods. A load is the mean over the step before its
 * time, so the wave is averaged over the steps too.
 */
export function harmonicOf(
  { times, values }: Signal,
  part: "cosine" | "sine",
  period: number,
  periods: number,
): number {
  const end = times[times.length - 1];
  const rate = (2 * Math.PI) / period;
  const integral = (time: number): number =>
    (part === "cosine" ? Math.sin(rate * time) : -Math.cos(rate * time)) / rate;
  let [product, square] = [0, 0];
  for (let at = times.length - 1; times[at] > end - periods * period; at--) {
    if (at === 0) return Number.NaN;
    const wave = (integral(times[at]) - integral(times[at - 1])) / (times[at] - times[at - 1]);
    const length = times[at] - Math.max(times[at - 1], end - periods * period);
    product += length * wave * values[at];
    square += length * wave * wave;
  }
  return product / square;
}

export const REDUCTIONS = {
  last: ({ values }: Signal): number => values[values.length - 1],
  /** Last over first. */
  growth: ({ values }: Signal): number => values[values.length - 1] / values[0],
  /** The largest magnitude. */
  peak,
  mean: timeMean,
  /** The time at which the signal first falls through 0. */
  zero: (signal: Signal): number => fallsThrough(signal, 0)[0] ?? Number.NaN,
  /** Whole periods between the first and the last rise through the mean, over the time between them. */
  frequency(signal: Signal): number {
    const rises = risesThrough(signal, timeMean(signal));
    return (rises.length - 1) / (rises[rises.length - 1] - rises[0]);
  },
  /** From the lowest to the highest about the least-squares parabola, over the mean. */
  ripple({ times, values }: Signal): number {
    const left = residualAfter(
      values,
      [0, 1, 2].map((power) => times.map((time) => (time - times[0]) ** power)),
    );
    return (largest(left) - smallest(left)) / Math.abs(average(values));
  },
  /** The largest distance of a sample from the straight line through its neighbours, over the peak. */
  roughness(signal: Signal): number {
    const { times, values } = signal;
    const kinks = values.slice(2).map((after, index) => {
      const share = (times[index + 1] - times[index]) / (times[index + 2] - times[index]);
      return Math.abs(values[index + 1] - values[index] - share * (after - values[index]));
    });
    return largest(kinks) / peak(signal);
  },
};
