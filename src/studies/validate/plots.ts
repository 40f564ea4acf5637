// The charts that set what an entry computed against its reference.
import { join } from "node:path";
import type { Case } from "../../case/case.js";
import { AXIS_NAMES } from "../../grid/domain.js";
import { readSeries } from "../../output/series/read-series.js";
import { line } from "../../report/lines.js";
import type { Chart, Line } from "../../report/page-data.js";
import type { Signal } from "../time-series.js";
import type { Check } from "./entry.js";
import { gapSignal, lastProfile, readSignal, seriesSignal } from "./measures.js";

/** A run that did not diverge, and what a check measured in it. */
export interface MeasuredRun {
  name: string;
  folder: string;
  definition: Case;
  value: number;
}

function targetOf({ reference: value, tolerance }: Check, axis: "x" | "y" = "y"): Chart["target"] {
  if (!("relative" in tolerance || "absolute" in tolerance)) {
    return { axis, value, low: tolerance.atLeast, high: tolerance.atMost };
  }
  const margin = "relative" in tolerance ? tolerance.relative * Math.abs(value) : tolerance.absolute;
  return { axis, value, low: value - margin, high: value + margin };
}

function convergence(check: Check, sizes: number[], runs: MeasuredRun[]): Chart {
  const errors = runs.map(({ value }) => value);
  const ideal = sizes.map((size) => errors[0] * (size / sizes[0]) ** check.reference);
  const lines = [
    line("computed", sizes, errors, "joined points"),
    line(`order ${check.reference}`, sizes, ideal, "reference"),
  ];
  return { title: check.quantity, xLabel: "relative cell size or step", yLabel: "error", lines, logarithmic: "both" };
}

function probeChart(title: string, column: string, expected: number[], runs: MeasuredRun[]): Chart {
  const points = runs[0].definition.output.probes.slice(-expected.length);
  const variety = AXIS_NAMES.map((_, axis) => new Set(points.map((point) => point[axis])).size);
  const axis = variety.indexOf(Math.max(...variety));
  const positions = points.map((point) => point[axis]);
  const computed = runs.map(({ name, folder }) =>
    line(name, positions, readSeries(join(folder, "probes.csv"))[column].slice(-expected.length), "joined points"),
  );
  const lines = [...computed, line("published", positions, expected, "published")];
  return { title: `${title}: the probes`, xLabel: AXIS_NAMES[axis], yLabel: column, lines };
}

/** The signal from which a measure is taken. It has the target if the reference is a value of that signal. */
function signalChart(check: Check, runs: MeasuredRun[]): Chart | undefined {
  const { measure, quantity: title } = check;
  const chart = (yLabel: string, read: (run: MeasuredRun) => Signal, axis?: "x" | "y"): Chart => {
    const lines = runs.map((run): Line => {
      const { times, values } = read(run);
      return line(run.name, times, values);
    });
    return { title, xLabel: "time", yLabel, lines, target: axis && !check.combine ? targetOf(check, axis) : undefined };
  };
  if (measure === "field-error" || "overlapOver" in measure) return undefined;
  if ("probes" in measure) return probeChart(title, measure.probes, measure.expected, runs);
  if ("gapClosesTo" in measure) return chart("gap", ({ folder, definition }) => gapSignal(folder, definition), "x");
  if ("approachGap" in measure || "reboundAtFrameRate" in measure)
    return chart("particles.vz", ({ folder }) => readSignal(folder, "particles.vz"));
  if ("packingBetween" in measure) {
    return { ...chart("solid fraction", ({ folder }) => lastProfile(folder), "y"), xLabel: "position" };
  }
  if ("kozenyBetween" in measure)
    return { ...chart("p", ({ folder }) => lastProfile(folder, "p")), xLabel: "position" };
  if ("harmonic" in measure) return chart(measure.of, ({ folder }) => readSignal(folder, measure.of));
  const { series, take, scale } = measure;
  const name = typeof series === "string" ? series : `weighted sum of ${Object.keys(series).length} series`;
  if (take === "frequency" || take === "roughness" || take === "ripple" || take === "zero")
    return chart(name, ({ folder }) => seriesSignal(folder, measure));
  const scaled = ({ folder }: MeasuredRun): Signal => {
    const { times, values } = seriesSignal(folder, measure);
    const factor = take === "growth" ? scale / values[0] : scale;
    return { times, values: values.map((value) => factor * (take === "peak" ? Math.abs(value) : value)) };
  };
  const shown = { peak: `|${name}|`, growth: `${name}, relative`, last: name, mean: name }[take];
  return chart(scale === 1 ? shown : `${shown}, scaled`, scaled, "y");
}

/** `results` are the numbers that were judged, by name. */
export function chartsOf(check: Check, runs: MeasuredRun[], results: [string, number][]): Chart[] {
  if (runs.length === 0) return [];
  const { combine } = check;
  if (typeof combine === "object" && "order" in combine && runs.length === combine.order.length)
    return [convergence(check, combine.order, runs)];
  if (typeof combine === "object" && "nearest" in combine && runs.length === combine.among.length) {
    const errors = runs.map(({ value }) => 100 * Math.abs(value / combine.nearest - 1));
    const lines = [line("computed", combine.among, errors, "joined points")];
    return [{ title: check.quantity, xLabel: check.quantity, yLabel: "error (%)", lines }];
  }
  const signal = signalChart(check, runs);
  if (signal?.target) return [signal];
  const outcome: Chart = {
    title: check.quantity,
    xLabel: "",
    yLabel: "result",
    categories: results.map(([name]) => name),
    lines: [
      line(
        "computed",
        [...results.keys()],
        results.map(([, result]) => result),
        "points",
      ),
    ],
    target: targetOf(check),
  };
  return signal ? [signal, outcome] : [outcome];
}
