import { brief } from "../brief.js";
import { axesOf } from "../grid/domain.js";
import { PHASES } from "../grid/stopwatch.js";
import type { Setup } from "../output/setup.js";
import { type Span, TIMING, TIMING_VERSION, type Timing } from "../output/timing.js";
import { parseVersioned } from "../output/versioned.js";
import { histories, largestIn, line, samplingNotes, timeChart, withoutBlank } from "./lines.js";
import type { Chart, Section, Table } from "./page-data.js";
import type { RunFiles } from "./run-files.js";
import { sampleSeries } from "./series-sample.js";

const MOST_PROBES = 10;
const STRETCHES = 20;
const MOST_RECOVERIES = 200;

export function flowSections(files: RunFiles, { domain }: Setup): Section[] {
  const flow = sampleSeries(files, "flow");
  const components = axesOf(domain).map((axis) => "uvw"[axis]);
  const probeRows = sampleSeries(files, "probes");
  const probes = probeRows.groups("id", MOST_PROBES + 1);
  const probeCharts = [...components, "p", ...probeRows.namesAfter("p")].map((column) => {
    const lines = probes
      .slice(0, MOST_PROBES)
      .map(([id, rows]) => line(`probe ${id}`, rows.column("time"), rows.column(column)));
    return { ...timeChart(`Probes, ${column}`, column, lines), mayStartWithSpike: column === "p" };
  });
  const means = components.map((name) => `mean_${name}`);
  const energy = timeChart("Kinetic energy", "mean of ½|u|²", histories(flow, ["kinetic_energy"]));
  const meanVelocity = timeChart("Mean velocity of the box", "velocity", histories(flow, means));
  const charts = [
    ...withoutBlank([energy]),
    ...withoutBlank([meanVelocity], Math.sqrt(largestIn([energy]))),
    ...withoutBlank(flow.namesAfter("mean_w").map((name) => timeChart(name, name, histories(flow, [name])))),
    ...withoutBlank(probeCharts),
  ];
  const notes = samplingNotes("flow", flow);
  const probeNotes = probes.length > MOST_PROBES ? [`${MOST_PROBES} of the probes are shown.`] : [];
  const numerics: Chart[] = [
    timeChart("Courant number", "CFL", histories(flow, ["cfl"])),
    timeChart("Time step", "dt", histories(flow, ["dt"])),
    { ...timeChart("Largest divergence", "max |∇·u|", histories(flow, ["max_divergence"])), logarithmic: "y" },
  ];
  return [
    ...(charts.length > 0 ? [{ title: "Flow", notes: [...notes, ...probeNotes], charts }] : []),
    { title: "Numerics", notes, charts: numerics },
  ];
}

/** Single steps are too noisy to plot, so the spans are gathered into even stretches of the run. */
function stretchesOf(spans: Span[]): Span[][] {
  const stretches: Span[][] = Array.from({ length: STRETCHES }, () => []);
  const end = spans[spans.length - 1].lastStep;
  for (const span of spans) stretches[Math.ceil((STRETCHES * span.lastStep) / end) - 1].push(span);
  return stretches.filter(({ length }) => length > 0);
}

function costSection(spans: Span[]): Section {
  if (spans.length === 0) return { title: "Time per phase", notes: ["No step has been timed."] };
  const parts: [string, (span: Span) => number][] = [
    ...PHASES.map((phase): [string, (span: Span) => number] => [phase, (span) => span.phases[phase] ?? 0]),
    ["whole step", (span) => span.seconds],
  ];
  const total = (pick: (span: Span) => number, some = spans): number => some.reduce((sum, span) => sum + pick(span), 0);
  const [steps, seconds] = [total((span) => span.steps), total((span) => span.seconds)];
  const table: Table = {
    head: ["Phase", "ms per step", "Share"],
    rows: parts.map(([name, pick]) => [
      name,
      brief((1000 * total(pick)) / steps, 3),
      `${((100 * total(pick)) / seconds).toFixed(1)}%`,
    ]),
  };
  const stretches = stretchesOf(spans);
  const lastSteps = stretches.map((stretch) => stretch[stretch.length - 1].lastStep);
  const lines = parts.map(([name, pick]) =>
    line(
      name,
      lastSteps,
      stretches.map((stretch) => (1000 * total(pick, stretch)) / total((span) => span.steps, stretch)),
      name === "whole step" ? "reference" : undefined,
    ),
  );
  return {
    title: "Time per phase",
    notes: ["Wall time without output, averaged over the blocks. Waiting includes the particles' motion and contact."],
    tables: [table],
    charts: [{ title: "Cost of a step", xLabel: "step", yLabel: "milliseconds", lines, logarithmic: "y" }],
  };
}

/** `counted` is the summary's number, which covers only the time since the last resume. */
export function timingSections(files: RunFiles, counted: number): { sections: Section[]; recoveries: number } {
  const { spans = [], recoveries = [] } = parseVersioned<Timing>(TIMING_VERSION, files.text(TIMING)) ?? {};
  const rows = recoveries
    .slice(-MOST_RECOVERIES)
    .map(({ step, resumedFrom, cause }) => [String(step), String(resumedFrom ?? ""), cause]);
  const count = Math.max(counted, recoveries.length);
  const notes = count === 0 ? ["None."] : rows.length < count ? [`${rows.length} of ${count} are listed.`] : [];
  const tables = rows.length > 0 ? [{ head: ["At step", "Went on from", "Cause"], rows }] : [];
  return { sections: [costSection(spans), { title: "Recoveries", notes, tables }], recoveries: count };
}
