// What a comparison takes from one run. Runs of one case give the same histories in the same order.

import type { Case } from "../../case/case.js";
import { AXIS_NAMES, axesOf } from "../../grid/domain.js";
import { line, unwrapped } from "../../report/lines.js";
import { RunFiles } from "../../report/run-files.js";
import { type Rows, sampleSeries, sampleSteps } from "../../report/series-sample.js";
import type { Signal } from "../time-series.js";

/** Up to this many moving particles, and as many fixed ones, are plotted one by one. */
const FEW_PARTICLES = 3;
const MOST_PROBES = 4;
/** Means over particles are taken at about as many steps as hold this many rows. */
const ROW_BUDGET = 200_000;

export interface History extends Signal {
  section: string;
  title: string;
  label: string;
  /** Histories of one family have one unit, so each can be told from round-off beside the others. */
  family: "velocity" | "position" | "spin" | "force" | "torque" | "energy" | "pressure" | "count" | "overlap" | "step";
  /** Present for a size that is not plotted, but whose peak or final value may go in the table. */
  takes?: ("Peak" | "Final")[];
}

type Columns = (name: string) => number[];

/** Long series are thinned at once, since every method's are held together. */
function historyOf(
  section: string,
  column: Columns,
): (title: string, label: string, family: History["family"], values?: number[]) => History {
  return (title, label, family, values = column(label)) => {
    const { x: times, y } = line(label, column("time"), values);
    return { section, title, label, family, times, values: y };
  };
}

function sizesOf(column: Columns, names: string[]): number[] {
  const components = names.map(column);
  return components[0].map((_, row) => Math.hypot(...components.map((values) => values[row])));
}

/** For each step, the means over some particles. `spin` is the size of the angular velocity. */
function meansOver(steps: readonly Rows[], ids: readonly number[]): Columns {
  const members = new Set(ids);
  const chosen = steps
    .map((rows) => ({ rows, indices: rows.column("id").flatMap((id, row) => (members.has(id) ? row : [])) }))
    .filter(({ indices }) => indices.length > 0);
  return (name) =>
    chosen.map(({ rows, indices }) => {
      const values = name === "spin" ? sizesOf((each) => rows.column(each), ["wx", "wy", "wz"]) : rows.column(name);
      return indices.reduce((sum, row) => sum + values[row], 0) / indices.length;
    });
}

function groupHistories({ domain, particles }: Case, ids: number[], column: Columns): History[] {
  const [isFixed, isMean] = [particles[ids[0]].motion === "fixed", ids.length > 1];
  const section = isMean ? `Mean of the ${ids.length} ${isFixed ? "fixed" : "moving"} particles` : `Particle ${ids[0]}`;
  const history = historyOf(section, column);
  const names = AXIS_NAMES.slice(0, domain.dimension);
  const turning = domain.dimension === 2 ? ["z"] : names;
  const vector = (title: string, prefix: string, family: History["family"], components: string[] = names): History[] =>
    components.map((name) => history(`${title}, ${prefix}${name}`, prefix + name, family));
  const size = (name: string, prefix: string, family: History["family"], takes: History["takes"]): History => {
    const title = isMean ? `mean ${name}` : particles.length > 1 ? `${name} of ${ids[0]}` : name;
    const components = AXIS_NAMES.map((axis) => prefix + axis);
    return { ...history(title, name, family, sizesOf(column, components)), takes };
  };
  const loads = [
    ...vector("Fluid force", "f", "force"),
    ...(isMean ? [] : vector("Fluid torque", "t", "torque", turning)),
  ];
  const force = size("force", "f", "force", ["Final"]);
  if (isFixed) return [force, ...loads];
  // The mean of positions that wrap around says nothing.
  const positions = names.flatMap((name, axis) => {
    if (!domain.periodic[axis]) return history(`Position, ${name}`, name, "position");
    return isMean ? [] : history(`Position, ${name}`, name, "position", unwrapped(column(name), domain.size[axis]));
  });
  const motions = new Set(ids.map((id) => particles[id].motion));
  // The table shows what the method has a say in.
  let tabulated = force;
  if (motions.has("pinned")) tabulated = size("spin", "w", "spin", ["Final"]);
  if (motions.has("free")) tabulated = size("speed", "v", "velocity", ["Peak", "Final"]);
  const spins = isMean ? [history("Angular speed", "spin", "spin")] : vector("Angular velocity", "w", "spin", turning);
  return [tabulated, ...vector("Velocity", "v", "velocity"), ...positions, ...spins, ...loads];
}

function particleHistories(files: RunFiles, definition: Case): History[] {
  const { particles } = definition;
  const groups = [false, true].flatMap((isFixed) => {
    const ids = [...particles.keys()].filter((id) => (particles[id].motion === "fixed") === isFixed);
    return ids.length > FEW_PARTICLES ? [ids] : ids.map((id) => [id]);
  });
  if (groups.length === particles.length) {
    const tracks = new Map(sampleSeries(files, "particles").groups("id", particles.length));
    return groups.flatMap((ids) =>
      groupHistories(definition, ids, (name) => tracks.get(`${ids[0]}`)?.column(name) ?? []),
    );
  }
  const count = Math.max(12, Math.min(400, Math.round(ROW_BUDGET / particles.length)));
  const shares = Array.from({ length: count }, (_, index) => index / (count - 1));
  const steps = sampleSteps(files, "particles", shares);
  return groups.flatMap((ids) => groupHistories(definition, ids, meansOver(steps, ids)));
}

function suspensionHistories(files: RunFiles, { domain, particles }: Case): History[] {
  const rows = sampleSeries(files, "suspension");
  const history = historyOf("Fluctuations and contact", (name) => rows.column(name));
  const isCrowd = particles.filter(({ motion }) => motion === "free").length > FEW_PARTICLES;
  const columns = isCrowd ? axesOf(domain).map((axis) => `rms_v${AXIS_NAMES[axis]}`) : [];
  return [
    ...columns.map((name) => history(`Velocity fluctuations, ${name}`, name, "velocity")),
    history("Contacts", "contacts", "count"),
    history("Overlap over radius", "max_overlap", "overlap"),
  ];
}

function flowHistories(files: RunFiles, { domain, flow }: Case): History[] {
  const rows = sampleSeries(files, "flow");
  const column: Columns = (name) => rows.column(name);
  const history = historyOf("Flow", column);
  const components = axesOf(domain).map((axis) => "uvw"[axis]);
  const means = components.map((name) => `mean_${name}`);
  const flowRate = history("mean velocity", "", "velocity", sizesOf(column, means));
  const probes = sampleSeries(files, "probes").groups("id", MOST_PROBES);
  return [
    ...(flow.bodyForce.some(Boolean) ? [{ ...flowRate, takes: ["Final" as const] }] : []),
    { ...history("kinetic energy", "kinetic_energy", "energy"), takes: ["Final"] },
    history("Kinetic energy", "kinetic_energy", "energy"),
    ...means.map((name) => history(`Mean velocity of the box, ${name}`, name, "velocity")),
    history("Time step", "dt", "step"),
    ...probes.flatMap(([id, probe]) => {
      const ofProbe = historyOf("Probes", (name) => probe.column(name));
      return [...components, "p"].map((name) =>
        ofProbe(`Probe ${id}, ${name}`, name, name === "p" ? "pressure" : "velocity"),
      );
    }),
  ];
}

export function readHistories(folder: string, definition: Case): History[] {
  const files = new RunFiles(folder);
  return [particleHistories, suspensionHistories, flowHistories].flatMap((read) => read(files, definition));
}
