// What can be said of a case before it runs.
import { drivenSpeedOf, samplePoints, speedAt } from "../../services/coordinator/drives.js";
import { Pace } from "../../services/coordinator/pace.js";
import type { Plan } from "../../services/plan.js";
import { createBodies } from "../../services/registry/registry.js";
import { sizeOf } from "../bodies/bodies.js";
import { bodyVolume } from "../bodies/state.js";
import type { Case } from "../case/case.js";
import { STABLE_CFL } from "../flow/time-step.js";
import { product } from "../grid/domain.js";
import { brief } from "../output/brief.js";

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeLayout({ layout, threads }: Plan): string {
  const { cells, dimension } = layout.domain;
  const blocks = layout.counts.slice(0, dimension).join("x");
  return `${cells.slice(0, dimension).join(" × ")} cells as ${blocks} blocks on ${counted(threads, "thread")}`;
}

/** The largest fluid speed at the start, from a sample of points. */
function startingSpeed({ domain, flow }: Case): number {
  const held = sizeOf(flow.meanVelocity.map((target) => target ?? 0));
  return Math.max(held, ...samplePoints(domain).map((point) => speedAt(flow.initialVelocity, point, 0)));
}

/** The first step as the run will take it, or nearly, and what is wrong with a fixed one. */
export function firstStep(definition: Case): { dt: number; viscousLimit: number; warnings: string[] } {
  const pace = new Pace(definition);
  const { dt, cfl } = pace.start(startingSpeed(definition), createBodies(definition).summarise());
  const { viscousLimit } = pace;
  const faults = [
    ...(dt > viscousLimit ? [`is above the viscous limit of ${brief(viscousLimit)}`] : []),
    ...(cfl > STABLE_CFL ? [`gives a Courant number of ${brief(cfl, 3)}, above the limit of 1.73`] : []),
  ];
  const warnings = faults.map(
    (fault) => `time.dt = ${dt} ${fault}, so the run will probably diverge. Lower or remove it.`,
  );
  return { dt, viscousLimit, warnings };
}

/** The Reynolds number at which Schiller and Naumann's drag carries a sphere: 18 Re (1 + 0.15 Re^0.687) = Ga². */
function settlingReynolds(galileo: number): number {
  let reynolds = galileo;
  for (let pass = 0; pass < 100; pass++) reynolds = galileo ** 2 / (18 * (1 + 0.15 * reynolds ** 0.687));
  // Beyond Re = 1000 the drag coefficient stays near 0.44.
  return Math.min(reynolds, galileo * Math.sqrt(4 / (3 * 0.44)));
}

function rangeOf(values: readonly number[]): string {
  const least = brief(
    values.reduce((first, second) => Math.min(first, second)),
    3,
  );
  const most = brief(
    values.reduce((first, second) => Math.max(first, second)),
    3,
  );
  return least === most ? least : `${least} to ${most}`;
}

/** Names and values of the case's sizes and dimensionless numbers. */
export function describeNumbers(definition: Case): [string, string][] {
  const { domain, flow, particles, gravity } = definition;
  const viscosity = flow.kinematicViscosity;
  const rows: [string, string][] = [];
  const speed = Math.max(startingSpeed(definition), drivenSpeedOf(definition)(0));
  const width = Math.min(...domain.size.slice(0, domain.dimension));
  if (speed > 0)
    rows.push(["Reynolds number, box", `${brief((speed * width) / viscosity, 3)} (top starting speed, shortest side)`]);
  if (particles.length === 0) return rows;

  const diameters = particles.map(({ diameter }) => diameter);
  const solid = diameters.reduce((sum, diameter) => sum + bodyVolume(domain.dimension, diameter / 2), 0);
  rows.push(
    ["Particles", particles.length.toLocaleString("en")],
    ["Cells per diameter", rangeOf(diameters.map((diameter) => diameter / domain.spacing))],
    ["Volume fraction", brief(solid / (product(domain.cells) * domain.spacing ** domain.dimension), 3)],
  );
  if (speed > 0)
    rows.push(["Reynolds number, particle", rangeOf(diameters.map((diameter) => (speed * diameter) / viscosity))]);
  const free = particles.filter(({ motion }) => motion === "free");
  if (free.length === 0) return rows;

  const ratios = free.map(({ density }) => density / flow.density);
  rows.push(["Density ratio", rangeOf(ratios)]);
  const pull = Math.hypot(...gravity);
  if (pull === 0) return rows;
  const galileos = free.map(
    ({ diameter }, index) => Math.sqrt(Math.abs(ratios[index] - 1) * pull * diameter ** 3) / viscosity,
  );
  rows.push(["Galileo number", rangeOf(galileos)]);
  if (domain.dimension === 2) return rows;
  const reynolds = galileos.map(settlingReynolds);
  rows.push(
    ["Reynolds number, settling", `${rangeOf(reynolds)} (alone in unbounded fluid)`],
    ["Stokes number, settling", rangeOf(reynolds.map((value, index) => (ratios[index] * value) / 9))],
  );
  return rows;
}
