// The quantities that an entry can measure in a run folder.

import { join } from "node:path";
import { z } from "zod";
import type { Case } from "../../case/case.js";
import { average, largest } from "../../math/statistics.js";
import { readSeries } from "../../output/series/read-series.js";
import { fallsThrough, harmonicOf, REDUCTIONS, risesThrough, type Signal, slopeOf, valueAt } from "../time-series.js";
import { fieldError } from "./field-error.js";
import { overlapSignal } from "./overlap.js";

/** A CSV file, a column and, from 0, a particle, probe or face, such as particles.vz or particles.vz.1. */
const seriesName = z.string().regex(/^\w+\.\w+(\.\d+)?$/);

export const measureSchema = z.union([
  z.strictObject({
    /** One series, or a weighted sum of several. */
    series: z.union([seriesName, z.record(seriesName, z.number())]),
    /** The time at which to start. */
    from: z.number().default(0),
    take: z.enum(Object.keys(REDUCTIONS) as (keyof typeof REDUCTIONS)[]),
    /** Multiplies the result, to make it the published quantity. */
    scale: z.number().default(1),
  }),
  /** The amplitude of one part of a load, which must be written at every step, over its last whole periods. */
  z.strictObject({
    harmonic: z.enum(["cosine", "sine"]),
    of: seriesName,
    period: z.number().positive(),
    periods: z.int().positive(),
    scale: z.number().default(1),
  }),
  z.literal("field-error"),
  /** The largest difference, at the last step, between a column of the probes and these values. */
  z.strictObject({ probes: z.string(), expected: z.array(z.number()) }),
  /** The time at which the gap between the first two particles first closes to this. */
  z.strictObject({ gapClosesTo: z.number() }),
  /**
   * For a sphere that hits the floor z = 0: its speed when it falls through the gap `approachGap`; or, over that,
   * its speed when it rises through `reboundGap`, which is 0 if it never does.
   */
  z.strictObject({ approachGap: z.number(), reboundGap: z.number().optional() }),
  /**
   * For the same sphere, as a camera with this many frames in unit time sees it: the speed one frame after it first
   * turns upwards, over that one frame before. It is 0 if the sphere does not turn, or no longer rises by then.
   */
  z.strictObject({ reboundAtFrameRate: z.number().positive() }),
  /** The deepest overlap of shapes in any saved step, over this length. */
  z.strictObject({ overlapOver: z.number() }),
  /** The mean solid fraction of the last profile between two positions. */
  z.strictObject({ packingBetween: z.tuple([z.number(), z.number()]) }),
  /** For a flow along z through equal spheres: K in |∇p| = K μU φ²/((1 − φ)³ D²), from the last profile between two heights. */
  z.strictObject({ kozenyBetween: z.tuple([z.number(), z.number()]) }),
]);

export type Measure = z.infer<typeof measureSchema>;

export function readSignal(folder: string, name: string): Signal {
  const [file, column, item = "0"] = name.split(".");
  const table = readSeries(join(folder, `${file}.csv`));
  // A file without ids has the same rows, in the same order, at every step.
  const rowsPerStep = table.step.lastIndexOf(table.step[0]) + 1;
  const isWanted = (_: number, row: number): boolean => (table.id?.[row] ?? row % rowsPerStep) === Number(item);
  return { times: table.time.filter(isWanted), values: table[column].filter(isWanted) };
}

function readSum(folder: string, weights: Record<string, number>, from = 0): Signal {
  const terms = Object.entries(weights).map(([name, weight]) => ({ ...readSignal(folder, name), weight }));
  const { times } = terms[0];
  const values = times.map((_, row) => terms.reduce((sum, term) => sum + term.weight * term.values[row], 0));
  return { times: times.filter((time) => time >= from), values: values.filter((_, row) => times[row] >= from) };
}

/** The distance between the surfaces of the first two particles. */
export function gapSignal(folder: string, { particles }: Case): Signal {
  const [x, y, z] = ["x", "y", "z"].map((axis) =>
    readSum(folder, { [`particles.${axis}.0`]: 1, [`particles.${axis}.1`]: -1 }),
  );
  const radii = (particles[0].diameter + particles[1].diameter) / 2;
  return {
    times: x.times,
    values: x.values.map((value, row) => Math.hypot(value, y.values[row], z.values[row]) - radii),
  };
}

/** A column of the last profile, with positions in place of times. */
export function lastProfile(folder: string, column = "solid_fraction", [low, high] = [-Infinity, Infinity]): Signal {
  const { step, position, [column]: values } = readSeries(join(folder, "profiles.csv"));
  const isLast = (_: number, row: number): boolean =>
    step[row] === step.at(-1) && position[row] > low && position[row] < high;
  return { times: position.filter(isLast), values: values.filter(isLast) };
}

export function seriesSignal(folder: string, { series, from }: Extract<Measure, { take: string }>): Signal {
  return readSum(folder, typeof series === "string" ? { [series]: 1 } : series, from);
}

function bounce(folder: string, approachGap: number, reboundGap: number | undefined, { particles }: Case): number {
  const radius = particles[0].diameter / 2;
  const velocity = readSignal(folder, "particles.vz");
  const approach = -valueAt(velocity, risesThrough(readSum(folder, { "particles.z": -1 }), -radius - approachGap)[0]);
  if (reboundGap === undefined) return approach;
  const [time] = risesThrough(readSignal(folder, "particles.z"), radius + reboundGap);
  return (time === undefined ? 0 : valueAt(velocity, time)) / approach;
}

/** Not a number if the signal does not reach a frame to each side of the impact. */
export function filmedRebound(velocity: Signal, frameRate: number): number {
  const [impact] = risesThrough(velocity, 0);
  if (impact === undefined) return 0;
  return Math.max(0, valueAt(velocity, impact + 1 / frameRate)) / -valueAt(velocity, impact - 1 / frameRate);
}

function kozenyConstant(folder: string, heights: [number, number], { flow, particles }: Case): number {
  const solid = average(lastProfile(folder, "solid_fraction", heights).values);
  const pressure = lastProfile(folder, "p", heights);
  const speed = REDUCTIONS.last(readSignal(folder, "flow.mean_w"));
  const resistance = -slopeOf(pressure.times, pressure.values) / (flow.density * flow.kinematicViscosity * speed);
  return (resistance * particles[0].diameter ** 2 * (1 - solid) ** 3) / solid ** 2;
}

export async function takeMeasure(measure: Measure, folder: string, definition: Case): Promise<number> {
  if (measure === "field-error") return fieldError(folder, definition);
  if ("gapClosesTo" in measure) return fallsThrough(gapSignal(folder, definition), measure.gapClosesTo)[0];
  if ("approachGap" in measure) return bounce(folder, measure.approachGap, measure.reboundGap, definition);
  if ("reboundAtFrameRate" in measure)
    return filmedRebound(readSignal(folder, "particles.vz"), measure.reboundAtFrameRate);
  if ("overlapOver" in measure) return largest(overlapSignal(folder, definition).values) / measure.overlapOver;
  if ("packingBetween" in measure) return average(lastProfile(folder, "solid_fraction", measure.packingBetween).values);
  if ("kozenyBetween" in measure) return kozenyConstant(folder, measure.kozenyBetween, definition);
  if ("harmonic" in measure)
    return (
      measure.scale * harmonicOf(readSignal(folder, measure.of), measure.harmonic, measure.period, measure.periods)
    );
  if ("probes" in measure) {
    const values = readSeries(join(folder, "probes.csv"))[measure.probes].slice(-measure.expected.length);
    return largest(measure.expected.map((expected, id) => Math.abs(values[id] - expected)));
  }
  return measure.scale * REDUCTIONS[measure.take](seriesSignal(folder, measure));
}
