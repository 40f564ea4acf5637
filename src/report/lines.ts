import type { Chart, Line } from "./page-data.js";
import type { Rows } from "./series-sample.js";

const MOST_BUCKETS = 400;
export const ROUND_OFF = 1e-10;

/** Seven digits are finer than any plot, and take a third of the room. */
function rounded(value: number): number {
  return Number(value.toPrecision(7));
}

/** A long line keeps its ends and the extremes of each stretch, so that no peak is lost. */
export function line(label: string, x: readonly number[], y: readonly number[], style?: Line["style"]): Line {
  const finite = [...x.keys()].filter((index) => Number.isFinite(x[index]) && Number.isFinite(y[index]));
  const length = Math.ceil(finite.length / MOST_BUCKETS);
  const kept = new Set([...finite.slice(0, 1), ...finite.slice(-1)]);
  for (let first = 0; first < finite.length; first += length) {
    const bucket = finite.slice(first, first + length);
    kept.add(bucket.reduce((least, index) => (y[index] < y[least] ? index : least)));
    kept.add(bucket.reduce((most, index) => (y[index] > y[most] ? index : most)));
  }
  const indices = [...kept].sort((first, second) => first - second);
  return { label, x: indices.map((index) => rounded(x[index])), y: indices.map((index) => rounded(y[index])), style };
}

/** A line against time for each of these columns. */
export function histories(rows: Rows, columns: readonly string[]): Line[] {
  const times = rows.column("time");
  return columns.map((name) => line(name, times, rows.column(name)));
}

export function timeChart(title: string, yLabel: string, lines: Line[]): Chart {
  return { title, xLabel: "time", yLabel, lines };
}

export function largestIn(charts: Chart[]): number {
  return Math.max(0, ...charts.flatMap(({ lines }) => lines.map(({ y }) => Math.max(0, ...y.map(Math.abs)))));
}

/** Leaves out the charts that show only zeros or, beside a typical size of their quantity, round-off. */
export function withoutBlank(charts: Chart[], typical = 0): Chart[] {
  return charts.filter((chart) => largestIn([chart]) > ROUND_OFF * typical);
}

export function samplingNotes(name: string, rows: Rows): string[] {
  return rows.isSampled ? [`${name}.csv is long, so these plots show evenly spread parts of it.`] : [];
}

/** Follows a particle through periodic faces, where its stored position jumps by the length of the box. */
export function unwrapped(positions: readonly number[], length: number): number[] {
  let shift = 0;
  return positions.map((position, row) => {
    if (row > 0) shift -= length * Math.round((position - positions[row - 1]) / length);
    return position + shift;
  });
}
