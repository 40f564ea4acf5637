// The quantities that an entry can measure in a run folder.
import { join } from "node:path";
import { z } from "zod";
import type { Case } from "../case/case.js";
import { readSeries } from "../output/read-series.js";
import { fieldError } from "./field-error.js";
import { largest, REDUCTIONS, type Signal } from "./signals.js";

const seriesSchema = z.strictObject({
  /** A CSV file and one of its columns, such as particles.vz. */
  series: z.string().regex(/^\w+\.\w+$/),
  /** The particle or probe. */
  id: z.number().default(0),
  /** The time at which to start. */
  from: z.number().default(0),
  take: z.enum(Object.keys(REDUCTIONS) as (keyof typeof REDUCTIONS)[]),
  /** Multiplies the result, to make it the published quantity. */
  scale: z.number().default(1),
});

export const measureSchema = z.union([
  seriesSchema,
  z.literal("field-error"),
  /** The largest difference, at the last step, between a column of the probes and these values. */
  z.strictObject({ probes: z.string(), expected: z.array(z.number()) }),
]);

export type Measure = z.infer<typeof measureSchema>;

export function readSignal(folder: string, series: string, id = 0, from = 0): Signal {
  const [file, column] = series.split(".");
  const table = readSeries(join(folder, `${file}.csv`));
  const isWanted = (_: number, row: number): boolean => (table.id?.[row] ?? id) === id && table.time[row] >= from;
  return { times: table.time.filter(isWanted), values: table[column].filter(isWanted) };
}

export async function takeMeasure(measure: Measure, folder: string, definition: Case): Promise<number> {
  if (measure === "field-error") return fieldError(folder, definition);
  if ("probes" in measure) {
    const values = readSeries(join(folder, "probes.csv"))[measure.probes].slice(-measure.expected.length);
    return largest(measure.expected.map((expected, id) => Math.abs(values[id] - expected)));
  }
  return measure.scale * REDUCTIONS[measure.take](readSignal(folder, measure.series, measure.id, measure.from));
}
