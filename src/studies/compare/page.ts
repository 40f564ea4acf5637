import { join } from "node:path";
import type { Case } from "../../case/case.js";
import { ROUND_OFF, timeChart } from "../../report/lines.js";
import { writePage } from "../../report/page.js";
import type { Chart, Line, PageData, Section } from "../../report/page-data.js";
import { listedWarnings } from "../../report/warnings.js";
import { packageVersion } from "../../version.js";
import type { History } from "./histories.js";
import { comparisonTable, type Outcome } from "./table.js";

export const COMPARISON_PAGE = "compare.html";

type Run = Outcome & { histories: History[] };

function rangeOf(runs: readonly Run[], index: number): [number, number] {
  const values = runs.flatMap(({ histories }) => histories[index]?.values ?? []);
  return values.length === 0 ? [0, 0] : [Math.min(...values), Math.max(...values)];
}

/** A blow-up would flatten every other line, so it is cut where it has left their range by as much again. */
function lineOf({ method, status, histories }: Run, index: number, [least, most]: [number, number]): Line {
  const { times = [], values = [] } = histories[index] ?? {};
  const room = most - least || Math.abs(most);
  const wild = status === "diverged" ? values.findIndex((value) => value < least - room || value > most + room) : -1;
  const end = wild < 0 ? values.length : wild;
  return {
    label: status === "finished" ? method : `${method} (${status})`,
    x: times.slice(0, end),
    y: values.slice(0, end),
  };
}

/** Every chart has a line for every run, so that a method keeps its colour. */
function chartSections(runs: readonly Run[], { domain }: Case): Section[] {
  const sound = runs.filter(({ status }) => status !== "diverged");
  const scaleRuns = sound.length > 0 ? sound : runs;
  const { histories } = scaleRuns[0];
  const ranges = histories.map((_, index) => rangeOf(scaleRuns, index));
  const sizes = ranges.map(([least, most], index) =>
    histories[index].family === "position" ? most - least : Math.max(-least, most),
  );
  const largest = (family: History["family"]): number =>
    Math.max(0, ...sizes.filter((_, index) => histories[index].family === family));
  const speed = Math.max(largest("velocity"), Math.sqrt(largest("energy")));
  const typical: Partial<Record<History["family"], number>> = {
    velocity: speed,
    spin: speed / domain.spacing,
    torque: largest("force") * domain.spacing,
  };
  const sections = new Map<string, Chart[]>();
  for (const [index, { section, title, label, family, takes }] of histories.entries()) {
    if (takes || sizes[index] <= ROUND_OFF * (typical[family] ?? largest(family))) continue;
    const lines = runs.map((run) => lineOf(run, index, ranges[index]));
    const mayStartWithSpike = ["force", "torque", "pressure"].includes(family);
    sections.set(section, [...(sections.get(section) ?? []), { ...timeChart(title, label, lines), mayStartWithSpike }]);
  }
  return [...sections].map(([title, charts]) => ({ title, charts }));
}

function statusOf(outcomes: readonly Outcome[]): PageData["status"] {
  const counts = (["diverged", "refused", "stopped", "waiting"] as const)
    .map((status) => ({ status, count: outcomes.filter((outcome) => outcome.status === status).length }))
    .filter(({ count }) => count > 0);
  if (counts.length === 0) return { text: "finished", tone: "good" };
  const text = counts.map(({ status, count }) => `${count} ${status}`).join(", ");
  return { text, tone: outcomes.some(({ reason }) => reason) ? "bad" : "neutral" };
}

/** Each once. One that not every run gave begins with the methods that did. */
export function mergedWarnings(runs: readonly { method: string; texts: string[] }[]): string[] {
  return [...new Set(runs.flatMap(({ texts }) => texts))].map((text) => {
    const methods = runs.filter(({ texts }) => texts.includes(text)).map(({ method }) => method);
    return methods.length === runs.length ? text : `${methods.join(", ")}: ${text}`;
  });
}

/** Writes the page beside the run folders. At least one method has run. */
export function writeComparisonPage(folder: string, definition: Case, outcomes: readonly Outcome[]): void {
  const { name, domain, particles } = definition;
  const { notes, ...table } = comparisonTable(outcomes);
  const reasons = outcomes.flatMap(({ method, status, reason }) => (reason ? `${method} ${status}: ${reason}` : []));
  const runs = outcomes.filter((outcome): outcome is Run => outcome.histories !== undefined);
  writePage(join(folder, COMPARISON_PAGE), {
    title: `${name}, by method`,
    status: statusOf(outcomes),
    facts: [
      ["Methods", String(outcomes.length)],
      ["Cells", domain.cells.slice(0, domain.dimension).join(" × ")],
      ["Particles", particles.length.toLocaleString("en")],
    ],
    warnings: mergedWarnings(runs.map(({ method, summary }) => ({ method, texts: listedWarnings(summary?.warnings) }))),
    sections: [
      { title: "Methods", notes: [...notes, ...reasons], tables: [table] },
      ...chartSections(runs, definition),
    ],
    footer: `Silt ${packageVersion()}. Values are in the case's own units. Each method's folder has its own report.`,
  });
}
