import { brief } from "../brief.js";
import { AXIS_NAMES, axesAcross, axesOf } from "../grid/domain.js";
import { flagsOf } from "../output/run-lengths.js";
import type { Setup } from "../output/setup.js";
import { histories, largestIn, line, samplingNotes, timeChart, unwrapped, withoutBlank } from "./lines.js";
import { alignments, orientationCharts, shapeOf } from "./orientation.js";
import type { Chart, Section } from "./page-data.js";
import type { RunFiles } from "./run-files.js";
import { type Rows, sampleSeries, sampleSteps } from "./series-sample.js";

/** Up to this many particles are plotted one by one. */
const FEW_PARTICLES = 8;
const MOST_BINS = 40;

function axisNames({ domain }: Setup): string[] {
  return axesOf(domain).map((axis) => AXIS_NAMES[axis]);
}

function extentOf(values: readonly number[]): [number, number] {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return [sorted[0], sorted[sorted.length - 1]];
}

function trackCharts(tracks: [string, Rows][], setup: Setup): Chart[] {
  const { domain } = setup;
  const names = axisNames(setup);
  const paths = tracks.map(([, rows]) => names.map((name, axis) => unwrapped(rows.column(name), domain.size[axis])));
  const travel = names.map((_, axis) =>
    Math.max(...paths.map((path) => extentOf(path[axis])).map(([least, most]) => most - least)),
  );
  const [across, up] = axesAcross(
    names.length === 2 ? 2 : [1, 0, 2].reduce((least, axis) => (travel[axis] < travel[least] ? axis : least)),
  );
  const moves = travel.map((distance) => distance > 1e-6 * domain.spacing);
  const trajectory: Chart = {
    title: "Trajectory",
    xLabel: names[across],
    yLabel: names[up],
    lines: paths.map((path, index) => line(`particle ${tracks[index][0]}`, path[across], path[up])),
  };
  // One particle has its components in one chart. Several have a chart for each component.
  const vector = (title: string, prefix: string, components: string[]): Chart[] => {
    const columns = components.map((name) => prefix + name);
    if (tracks.length === 1) return [timeChart(title, title.toLowerCase(), histories(tracks[0][1], columns))];
    return columns.map((column) => {
      const lines = tracks.map(([id, rows]) => line(`particle ${id}`, rows.column("time"), rows.column(column)));
      return timeChart(`${title}, ${column}`, column, lines);
    });
  };
  const asLoad = (chart: Chart): Chart => ({ ...chart, mayStartWithSpike: true });
  const turning = names.length === 2 ? ["z"] : names;
  const [velocities, forces] = [vector("Velocity", "v", names), vector("Fluid force", "f", names).map(asLoad)];
  const [speed, force, diameter] = [largestIn(velocities), largestIn(forces), tracks[0][1].column("diameter")[0]];
  return [
    ...(moves[across] && moves[up] ? [trajectory] : []),
    ...(moves.includes(true) ? vector("Position", "", names) : []),
    ...orientationCharts(tracks, setup),
    ...withoutBlank(velocities, speed),
    ...withoutBlank(forces, force),
    ...withoutBlank(vector("Angular velocity", "w", turning), speed / diameter),
    ...withoutBlank(vector("Fluid torque", "t", turning).map(asLoad), force * diameter),
  ];
}

/** The probability density of each column. One in which all values are equal has none. */
function distribution(title: string, xLabel: string, rows: Rows, columns: string[]): Chart {
  const bins = Math.min(MOST_BINS, Math.ceil(Math.sqrt(rows.count)));
  const lines = columns.flatMap((name) => {
    const values = rows.column(name);
    const [least, most] = extentOf(values);
    const width = (most - least) / bins;
    if (!(width > 0)) return [];
    const density = new Array<number>(bins).fill(0);
    for (const value of values)
      density[Math.min(bins - 1, Math.floor((value - least) / width))] += 1 / (rows.count * width);
    const edges = density.flatMap((_, bin) => [least + bin * width, least + (bin + 1) * width]);
    const heights = density.flatMap((value) => [value, value]);
    return [line(name, edges, heights)];
  });
  return { title: `${title} at t = ${brief(rows.column("time")[0])}`, xLabel, yLabel: "probability density", lines };
}

function statisticsSection(files: RunFiles, setup: Setup, last: Rows): Section {
  const rows = sampleSeries(files, "suspension");
  const each = (prefix: string): string[] => axisNames(setup).map((name) => prefix + name);
  const aligned = alignments(last, setup);
  const isFixed = flagsOf(setup.fixed ?? []);
  const moving = last.where("id", (id) => !isFixed[Number(id)]);
  const charts = withoutBlank([
    timeChart("Mean velocity of the free particles", "velocity", histories(rows, each("mean_v"))),
    timeChart("Velocity fluctuations", "rms velocity", histories(rows, each("rms_v"))),
    ...(moving.count > 0 ? [distribution("Velocities", "velocity", moving, each("v"))] : []),
    distribution("Positions", "position", last, each("")),
    ...(aligned.rows.count > 0 ? [distribution("Orientations", aligned.label, aligned.rows, aligned.columns)] : []),
    distribution("Fluid forces", "force", last, each("f")),
    timeChart("Contacts", "count", histories(rows, ["contacts"])),
    timeChart("Overlap", "overlap over radius", histories(rows, ["max_overlap", "peak_overlap"])),
  ]);
  return { title: "Particle statistics", notes: samplingNotes("suspension", rows), charts };
}

/** Takes the last step of particles.csv, if it has any. */
export function particleSection(files: RunFiles, setup: Setup, last: Rows | undefined): Section[] {
  const [first] = sampleSteps(files, "particles", [0]);
  if (!first || !last) return [];
  const left = sampleSeries(files, "events").count;
  const departures = left > 0 ? [`Removed at an outflow: ${left} of the particles. events.csv lists them.`] : [];
  // An obstacle's place and load would flatten the particles' in a plot of both.
  const part = (rows: Rows, isObstacle: boolean): Rows =>
    rows.where("id", (id) => Boolean(shapeOf(setup, id)?.spans) === isObstacle);
  if (first.count > FEW_PARTICLES) {
    const particles = part(last, false);
    const section = statisticsSection(files, setup, particles.count > 0 ? particles : last);
    return [{ ...section, notes: [...departures, ...(section.notes ?? [])] }];
  }
  const rows = sampleSeries(files, "particles");
  return [false, true].flatMap((isObstacle) => {
    const tracks = part(rows, isObstacle).groups("id", FEW_PARTICLES);
    const notes = [...(isObstacle ? [] : departures), ...samplingNotes("particles", rows)];
    return tracks.length > 0
      ? { title: isObstacle ? "Obstacles" : "Particles", notes, charts: trackCharts(tracks, setup) }
      : [];
  });
}

export function profileSection(files: RunFiles, setup: Setup, axisName: string): Section[] {
  const steps = sampleSteps(files, "profiles", [0, 0.25, 0.5, 0.75, 1]);
  // The file has 0 for the particles' velocity in a layer that holds none, which is no measurement.
  const valuesOf = (rows: Rows, column: string): number[] => {
    const fractions = rows.column("solid_fraction");
    return rows
      .column(column)
      .map((value, row) => (/^v[xyz]$/.test(column) && fractions[row] === 0 ? Number.NaN : value));
  };
  const chart = (title: string, column: string): Chart => ({
    title,
    xLabel: axisName,
    yLabel: column.replace("_", " "),
    isOrdered: true,
    lines: steps.map((rows) =>
      line(`t = ${brief(rows.column("time")[0], 3)}`, rows.column("position"), valuesOf(rows, column)),
    ),
  });
  const charts = withoutBlank([
    chart("Solid fraction", "solid_fraction"),
    ...axesOf(setup.domain).map((axis) => chart(`Fluid velocity, ${"uvw"[axis]}`, "uvw"[axis])),
    chart("Pressure", "p"),
    ...axisNames(setup).map((name) => chart(`Particle velocity, v${name}`, `v${name}`)),
    ...(steps[0]?.namesAfter("vz") ?? []).map((name) => chart(name, name)),
  ]);
  return charts.length > 0 ? [{ title: "Profiles", charts }] : [];
}
