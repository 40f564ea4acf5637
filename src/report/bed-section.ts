// The drag on fixed particles in a driven flow, and its Reynolds number.

import { brief } from "../brief.js";
import { dot, unit } from "../geometry/vector.js";
import { AXIS_NAMES, perAxis } from "../grid/domain.js";
import { countOf, flagsOf } from "../output/run-lengths.js";
import type { Bed, Setup } from "../output/setup.js";
import { line, ROUND_OFF, timeChart } from "./lines.js";
import type { Section } from "./page-data.js";
import type { RunFiles } from "./run-files.js";
import { sampleSeries, sampleSteps } from "./series-sample.js";

/** The drag is summed at about as many steps as hold this many rows. */
const ROW_BUDGET = 50_000;
/** A drag or speed that changes by more, over the last tenth of the run, is called unsteady. */
const STEADY_CHANGE = 0.01;

interface DragSample {
  time: number;
  /** Superficial: the flux over the area that the vessel leaves open. */
  speed: number;
  /** On all the particles, downstream. */
  drag: number;
  isSampled: boolean;
}

function dragSamplesOf(files: RunFiles, bed: Bed): DragSample[] {
  const flow = sampleSeries(files, "flow");
  const flowRows = new Map(flow.column("step").map((step, row) => [step, row]));
  const means = ["mean_u", "mean_v", "mean_w"].map((name) => flow.column(name));
  const energies = flow.column("kinetic_energy");
  const [isMember, count] = [flagsOf(bed.ids), countOf(bed.ids)];
  const steps = Math.max(12, Math.min(100, Math.round(ROW_BUDGET / isMember.length)));
  const shares = Array.from({ length: steps }, (_, index) => index / (steps - 1));
  return sampleSteps(files, "particles", shares).flatMap((all) => {
    const rows = all.where("id", (id) => isMember[Number(id)]);
    const [step] = rows.column("step");
    const row = flowRows.get(step);
    // No force has acted at step 0, and a live run may have written only part of its last step.
    if (!step || row === undefined || (rows.count < count && !rows.isSampled)) return [];
    const mean = perAxis((axis) => means[axis][row]);
    const force = AXIS_NAMES.map((name) => rows.column(`f${name}`).reduce((sum, part) => sum + part, 0));
    const direction = bed.direction ?? unit(mean);
    const flux = dot(mean, direction);
    const drag = Math.sign(flux) * (count / rows.count) * dot(force, direction);
    const sample = { time: rows.column("time")[0], speed: Math.abs(flux) / bed.openShare, drag };
    // Streams that cancel give no speed to refer a drag to.
    const isStream = Math.abs(flux) > ROUND_OFF * Math.sqrt(energies[row]);
    return isStream && Number.isFinite(drag) ? { ...sample, isSampled: rows.isSampled } : [];
  });
}

function unsteadiness(samples: readonly DragSample[]): string[] {
  const last = samples[samples.length - 1];
  const start = samples.findLastIndex(({ time }) => time <= 0.9 * last.time);
  if (start < 0) return ["The run has too few rows to tell whether the flow is steady."];
  const changes = samples.slice(start).flatMap(({ speed, drag }) => [speed / last.speed - 1, drag / last.drag - 1]);
  const change = Math.max(...changes.map(Math.abs));
  const since = `since t = ${brief(samples[start].time)}`;
  return change > STEADY_CHANGE
    ? [`Not steady: the drag or the speed has varied by ${brief(100 * change, 2)}% ${since}.`]
    : [];
}

function definitionsOf(
  { axis, direction, fraction, isEndless, openShare, isMixed, hasShapes }: Bed,
  isPlanar: boolean,
): string[] {
  const vessel =
    openShare < 0.9995 ? `, over the ${brief(openShare, 3)} of the cross-section that obstacles leave open` : "";
  const where = isEndless ? "over the whole period" : `between the first and the last centre along ${AXIS_NAMES[axis]}`;
  const sentences = [
    `U is the mean velocity of the whole box${direction ? " along the drive" : ""}, solid included${vessel}.`,
    `F is the force of particles.csv along it${isPlanar ? ", per unit length" : ""}, and includes the share of the mean pressure gradient or body force.`,
    fraction === undefined
      ? ""
      : `The usual drag laws leave that share out, which gives (1 − φ) F, with φ taken ${where}.`,
    hasShapes ? `A shape's diameter is that of the ${isPlanar ? "disc of its area" : "sphere of its volume"}.` : "",
    isMixed
      ? `The sizes differ, so d is the Sauter mean, ${isPlanar ? "Σd² / Σd" : "Σd³ / Σd²"}, and F is the total drag shared among as many particles of that size as have the same ${isPlanar ? "area" : "volume"}.`
      : "",
  ];
  return [sentences.filter(Boolean).join(" ")];
}

export function bedSection(files: RunFiles, { bed, domain }: Setup): Section[] {
  const samples = bed ? dragSamplesOf(files, bed) : [];
  if (!bed || samples.length === 0) return [];
  const { diameter, fraction, equivalentCount, density, kinematicViscosity } = bed;
  const isPlanar = domain.dimension === 2;
  const viscous = isPlanar ? "μU" : "3πμdU";
  const reynoldsOf = ({ speed }: DragSample): number => (speed * diameter) / kinematicViscosity;
  const ratioOf = ({ drag, speed }: DragSample): number =>
    drag / equivalentCount / (density * kinematicViscosity * speed * (isPlanar ? 1 : 3 * Math.PI * diameter));
  const last = samples[samples.length - 1];
  const force = last.drag / equivalentCount;
  const area = isPlanar ? diameter : (Math.PI * diameter * diameter) / 4;
  const ifBed = (value: (porosity: number) => number): number | undefined =>
    fraction === undefined ? undefined : value(1 - fraction);
  const values: [string, number | undefined][] = [
    ["Diameter, d", diameter],
    ["Solid fraction, φ", fraction],
    ["Superficial speed, U", last.speed],
    ["Reynolds number on the superficial speed, Ud/ν", reynoldsOf(last)],
    ["Reynolds number on the interstitial speed, Ud/((1 − φ) ν)", ifBed((porosity) => reynoldsOf(last) / porosity)],
    [`Drag on all ${countOf(bed.ids).toLocaleString("en")}`, countOf(bed.ids) > 1 ? last.drag : undefined],
    ["Drag per particle, F", force],
    [`Drag with the pressure gradient's share, F/(${viscous})`, ratioOf(last)],
    [`Drag without it, (1 − φ) F/(${viscous})`, ifBed((porosity) => porosity * ratioOf(last))],
    [
      `Drag coefficient, F/(½ρU² ${isPlanar ? "d" : "πd²/4"})`,
      force / (0.5 * density * last.speed * last.speed * area),
    ],
  ];
  const rows = values.flatMap(([name, value]) => (value === undefined ? [] : [[name, brief(value)]]));
  const times = samples.map(({ time }) => time);
  const drag = timeChart("Drag", `F/(${viscous})`, [line("drag", times, samples.map(ratioOf))]);
  const reynolds = line("Reynolds number", times, samples.map(reynoldsOf));
  return [
    {
      title: fraction === undefined ? "Drag on the fixed particles" : "Fixed bed",
      notes: [
        ...definitionsOf(bed, isPlanar),
        ...unsteadiness(samples),
        ...(last.isSampled ? ["particles.csv is long, so the drag is estimated from a sample of the particles."] : []),
      ],
      tables: [{ head: [`At t = ${brief(last.time)}`, "Value"], rows }],
      charts: [
        { ...drag, mayStartWithSpike: true },
        timeChart("Reynolds number on the superficial speed", "Ud/ν", [reynolds]),
      ],
    },
  ];
}
