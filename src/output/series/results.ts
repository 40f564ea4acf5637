import { join } from "node:path";
import { readSummary, type Summary } from "../summary.js";
import { readSeries } from "./read-series.js";

/** A CSV file by column. All columns have the same length. */
export type Columns<Name extends string> = Record<Name, number[]>;

type Axis = "x" | "y" | "z";
type Sample = "step" | "time";
export type FlowColumn = Sample | "dt" | "cfl" | "max_divergence" | "kinetic_energy" | `mean_${"u" | "v" | "w"}`;
export type ParticleColumn = Sample | "id" | `${"" | "v" | "w" | "q" | "f" | "t"}${Axis}` | "qw" | "diameter";
export type ProbeColumn = Sample | "id" | Axis | "u" | "v" | "w" | "p";

/** Which rows to return. By default, all. */
export interface Selection {
  id?: number;
  step?: number | "last";
}

/** A run folder. Each method reads its file anew, so it follows a live run; the summary is as it was when opened. */
export interface Results {
  summary: Summary;
  flow(): Columns<FlowColumn>;
  particles(selection?: Selection): Columns<ParticleColumn>;
  probes(selection?: Selection): Columns<ProbeColumn>;
  /** Any CSV file of the folder, named without its ending. */
  series(name: string): Columns<string>;
}

export function readResults(folder: string): Results {
  const series = (name: string): Columns<string> => readSeries(join(folder, `${name}.csv`));
  return {
    summary: readSummary(folder),
    flow: () => series("flow"),
    particles: (selection = {}) => select(series("particles"), selection),
    probes: (selection = {}) => select(series("probes"), selection),
    series,
  };
}

function select(table: Columns<string>, { id, step }: Selection): Columns<string> {
  const wanted = step === "last" ? table.step?.at(-1) : step;
  const isKept = (_value: number, row: number): boolean =>
    (id === undefined || table.id[row] === id) && (wanted === undefined || table.step[row] === wanted);
  return Object.fromEntries(Object.entries(table).map(([name, values]) => [name, values.filter(isKept)]));
}
