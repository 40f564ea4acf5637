import { brief } from "../../brief.js";
import type { Summary } from "../../output/summary.js";
import { valueAt } from "../time-series.js";
import type { History } from "./histories.js";

const MOST_VALUES = 4;

/** What became of one method. One that has run has a summary and histories. */
export interface Outcome {
  method: string;
  status: Summary["status"] | "refused" | "waiting";
  /** Why it refused the case, or diverged. */
  reason?: string;
  summary?: Summary;
  histories?: History[];
}

function peakOrFinal(take: "Peak" | "Final", history: History, end: number): number {
  const { times, values } = history;
  // A particle that has left the box ends early.
  const final = end > times[0] && end < times[times.length - 1] ? valueAt(history, end) : values[values.length - 1];
  return take === "Final" ? final : Math.max(final, ...values.filter((_, row) => times[row] <= end));
}

export function signedPercent(share: number): string {
  const size = Math.abs(100 * share).toFixed(2);
  return `${Number(size) === 0 ? "" : share < 0 ? "−" : "+"}${size}%`;
}

/** Methods take different steps and so end at different times. Their values are read at the earliest of those. */
export function comparisonTable(outcomes: readonly Outcome[]): { head: string[]; rows: string[][]; notes: string[] } {
  const finished = outcomes.filter(({ status }) => status === "finished");
  const [first] = finished;
  const end = Math.min(...finished.map(({ summary }) => summary?.time ?? 0));
  const columns = (first?.histories ?? [])
    .flatMap((history, index) =>
      (history.takes ?? []).map((take) => ({ take, index, history, reference: peakOrFinal(take, history, end) })),
    )
    .slice(0, MOST_VALUES);
  const rows = outcomes.map((outcome) => {
    const { method, status, summary, histories } = outcome;
    const cells = columns.map(({ take, index, reference }) => {
      if (status !== "finished" || !histories) return "";
      const value = peakOrFinal(take, histories[index], end);
      return outcome === first || !reference
        ? brief(value)
        : `${brief(value)} (${signedPercent(value / reference - 1)})`;
    });
    return [
      method,
      status,
      summary ? String(summary.steps) : "",
      summary ? brief(summary.secondsPerStep, 3) : "",
      ...cells,
    ];
  });
  const head = [
    "Method",
    "Status",
    "Steps",
    "s/step",
    ...columns.map(({ take, history }) => `${take} ${history.title}`),
  ];
  const brackets = finished.length > 1 ? ` In brackets is the difference from ${first.method}.` : "";
  return { head, rows, notes: first ? [`Final values are at t = ${brief(end)}.${brackets}`] : [] };
}
