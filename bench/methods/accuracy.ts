// Each method's error against published results, as a share of the published value.

import { type LoadedCase, runCase } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import type { MethodName } from "../../src/physics/methods/settings.js";
import { REDUCTIONS, type Signal, valueAt } from "../../src/studies/time-series.js";
import { readEntries } from "../../src/studies/validate/entry.js";
import { readSignal, takeMeasure } from "../../src/studies/validate/measures.js";
import { inScratchFolder } from "../timing.js";
import { benchmarkOf, EVERY_STEP, loadBenchmark } from "./validation-case.js";

/** The time between looks at the array's mean velocity, which relaxes in about 1.3. */
const ARRAY_INTERVAL = 0.25;
/** So it keeps about 0.83 of its gap from look to look. Much less is the wake forming, which hides the slow part. */
const LEAST_RATIO = 0.7;
/** The sphere takes this much out of a uniform stream at once, and a little more, so that the mean then rises. */
const HEAD_START = 1.13;
/** The last two changes of the extrapolated value. What remains after them is about 0.02%. */
const SETTLED = [1.5e-3, 3e-4];

/** Runs until `isOver` says so, which is asked at even intervals of time, and returns the series. */
function followSeries(
  loaded: LoadedCase,
  name: string,
  interval: number,
  isOver: (signal: Signal) => boolean,
): Promise<Signal> {
  return inScratchFolder(async (out) => {
    const controller = new AbortController();
    let next = interval;
    const onProgress = ({ time }: { time: number }): void => {
      if (time < next) return;
      next += interval;
      if (isOver(readSignal(out, name))) controller.abort();
    };
    await runCase(loaded, { out, threads: 1, signal: controller.signal, onProgress });
    return readSignal(out, name);
  });
}

/** Where the signal is heading as of a time, if its last three samples lie on an exponential (Aitken's rule). */
function limitAt(signal: Signal, time: number, interval: number): number {
  const [first, second, third] = [2, 1, 0].map((back) => valueAt(signal, time - back * interval));
  const ratio = (third - second) / (second - first);
  if (Math.abs(third - first) < 1e-4 * Math.abs(third)) return third;
  return ratio > LEAST_RATIO && ratio < 1 ? third + ((third - second) * ratio) / (1 - ratio) : Number.NaN;
}

/** The value that a signal tends to, once that has stopped changing. */
export function steadyValue(signal: Signal, interval: number): number | undefined {
  const end = signal.times[signal.times.length - 1];
  const limits = [2, 1, 0].map((back) => limitAt(signal, end - back * interval, interval));
  return SETTLED.every((change, index) => Math.abs(limits[index + 1] / limits[index] - 1) < change)
    ? limits[2]
    : undefined;
}

export async function arrayError(method: MethodName, cellsPerDiameter: number): Promise<number> {
  const benchmark = benchmarkOf("zhang-prosperetti", "p10");
  const cells = Array(3).fill(2 * cellsPerDiameter);
  const changes = [
    EVERY_STEP,
    `domain.cells=[${cells}]`,
    `fluid.initialVelocity=[0, 0, ${HEAD_START * benchmark.reference}]`,
  ];
  let steady: number | undefined;
  const signal = await followSeries(
    await loadBenchmark(benchmark, method, changes),
    "flow.mean_w",
    ARRAY_INTERVAL,
    (soFar) => {
      steady = steadyValue(soFar, ARRAY_INTERVAL);
      return steady !== undefined;
    },
  );
  // The case's own end is late enough for the last value to do.
  return (steady ?? REDUCTIONS.last(signal)) / benchmark.reference - 1;
}

export async function settlingError(method: MethodName): Promise<number> {
  const benchmark = benchmarkOf("ten-cate-e4");
  const loaded = await loadBenchmark(benchmark, method);
  const signal = await inScratchFolder(async (out) => {
    await runCase(loaded, { out, threads: 1 });
    return readSignal(out, "particles.vz");
  });
  return REDUCTIONS.peak(signal) / benchmark.reference - 1;
}

/** For one check of a validation entry, on the first run that it names. Where the reference is 0, it is the result. */
export async function entryError(method: MethodName, name: string, index: number): Promise<number> {
  const [entry] = readEntries(packagePath("validation"), [name]);
  const { runs = Object.keys(entry.runs), measure, reference } = entry.checks[index];
  const loaded = await loadBenchmark({ entry, run: runs[0], reference }, method);
  const result = await inScratchFolder(async (out) => {
    await runCase(loaded, { out, threads: 1 });
    return takeMeasure(measure, out, loaded.case);
  });
  return reference === 0 ? result : result / reference - 1;
}
