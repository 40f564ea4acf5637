// What an experienced user would tell a newcomer about a valid case.
import { IMPLICIT_COST, steadyMotion, ViscousPace } from "../../services/coordinator/viscous-pace.js";
import type { Case } from "../case/case.js";
import { shellOf } from "../coupling/shell.js";
import { GENTLE_START, LARGEST_GROWTH } from "../flow/time-step.js";
import { AXIS_NAMES, type Domain, product } from "../grid/domain.js";
import { brief, briefDuration } from "../output/brief.js";
import { largestPrimeFactor } from "../pressure/transform-plan.js";
import { expectedSpeeds, type Speeds } from "./advice-speeds.js";

export interface Forecast {
  steps: number;
  seconds: number;
  /** The step that the run ends with. */
  dt: number;
}

/** Measured on one thread, for one step. */
const CELL_SECONDS = 75e-9;
const MARKER_SECONDS = 0.9e-6;
/** Twice the threads are 1.8 times as fast. */
const SCALING = Math.log2(1.8);
/** The fluid beside a body, summed over the axes, is about this much faster than the body or the stream. */
const PEAK_OVER_TOP_SPEED = 1.5;
/** How far, as a share of the count, to look for a faster grid. */
const NEARBY = 0.25;
const WORTHWHILE_GAIN = 1.5;

export function forecast(definition: Case, speeds: Speeds, threads: number): Forecast {
  const { domain, particles, time } = definition;
  const viscosity = new ViscousPace(definition);
  const motion = steadyMotion(PEAK_OVER_TOP_SPEED * speeds.top);
  const limitAt = (elapsed: number): number => time.dt ?? viscosity.adaptiveStep(elapsed, motion);
  const [end, mostSteps, finalStep] = [time.end ?? Infinity, time.steps ?? Infinity, limitAt(Infinity)];
  // Step by step while the step grows, and then the rest at once.
  let dt = time.dt ?? (particles.length > 0 ? GENTLE_START : 1) * limitAt(0);
  let [elapsed, growthSteps] = [0, 0];
  for (; dt < finalStep && elapsed < end && growthSteps < mostSteps; growthSteps++) {
    elapsed += dt;
    dt = Math.min(limitAt(elapsed), LARGEST_GROWTH * dt);
  }
  const steps = Math.min(mostSteps, growthSteps + Math.max(0, Math.round((end - elapsed) / dt)));
  const cellSeconds = CELL_SECONDS * (viscosity.isImplicit(dt) ? IMPLICIT_COST[domain.dimension] : 1);
  // An obstacle has markers only where it is in the box, and one face of that stands for them.
  const faceCells = product(domain.cells) ** (1 - 1 / domain.dimension);
  const markers = particles.reduce(
    (sum, { diameter, obstacle }) =>
      sum + (obstacle ? faceCells : shellOf(domain.dimension, diameter / (2 * domain.spacing)).count),
    0,
  );
  const stepSeconds = (cellSeconds * product(domain.cells) + MARKER_SECONDS * markers) / threads ** SCALING;
  return { steps, seconds: steps * stepSeconds, dt };
}

/** The boundary layer is about d/√Re thick, and a cell must be no wider (after Luo, Maxey and Karniadakis 2009). */
export function resolutionAdvice({ spacing }: Domain, speeds: Speeds): string[] {
  let worst = { shortfall: 1, cells: 0, reynolds: 0 };
  for (const [diameter, reynolds] of speeds.reynolds) {
    const cells = diameter / spacing;
    const shortfall = Math.floor(Math.sqrt(reynolds)) / Number(cells.toPrecision(3));
    if (shortfall > worst.shortfall) worst = { shortfall, cells, reynolds };
  }
  if (worst.cells === 0) return [];
  return [
    `${brief(worst.cells, 3)} cells per diameter are too few for the expected particle Reynolds number of about ` +
      `${brief(worst.reynolds, 2)}. The boundary layer, about d/√Re thick, should span a cell: use at least ` +
      `${Math.floor(Math.sqrt(worst.reynolds))} cells per diameter, or ${brief(worst.shortfall, 3)} times the domain.cells.`,
  ];
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/** The pressure is transformed along every axis but the last, fastest where the count has no prime factor above 5. */
export function gridAdvice({ cells: allCells, dimension, spacing }: Domain): string[] {
  const cells = allCells.slice(0, dimension);
  const isFast = (count: number): boolean => largestPrimeFactor(count) <= 5;
  const slow = cells
    .slice(0, -1)
    .flatMap((count, axis) => (isFast(count) ? [] : [`${count} along ${AXIS_NAMES[axis]}`]));
  if (slow.length === 0) return [];
  const cause = `cell counts with a prime factor above 5 slow the pressure solver: ${slow.join(", ")}.`;

  // The grids that fill the same box with cubes are the multiples of the coarsest one.
  const multiple = cells.reduce(greatestCommonDivisor);
  const gridOf = (other: number): number[] => cells.map((count) => (count / multiple) * other);
  const sameBox = [-1, 1].flatMap((direction) => {
    for (let other = multiple + direction; Math.abs(other - multiple) <= NEARBY * multiple; other += direction) {
      if (gridOf(other).slice(0, -1).every(isFast)) return [`[${gridOf(other).join(", ")}]`];
    }
    return [];
  });
  if (sameBox.length > 0) return [`${cause} Faster in the same box: domain.cells ${sameBox.join(" or ")}.`];

  // A box that only grows keeps its particles and probes inside.
  const nextFast = (count: number): number => (isFast(count) ? count : nextFast(count + 1));
  const wider = cells.map((count, axis) => (axis < dimension - 1 ? nextFast(count) : count));
  const size = wider.map((count) => brief(count * spacing, 9));
  return [
    `${cause} Faster in a slightly wider box: domain.cells [${wider.join(", ")}] with domain.size [${size.join(", ")}].`,
  ];
}

/** Which scheme the run is expected to settle on, and with what step. */
function describeViscosity(definition: Case, dt: number): string {
  const { time } = definition;
  const viscosity = new ViscousPace(definition);
  const scheme = viscosity.isImplicit(dt) ? "implicit" : "explicit";
  const chosen = time.viscosity === "auto" ? `${scheme} (auto)` : scheme;
  const step = time.dt === undefined ? `, with steps of about ${brief(dt, 2)} once under way` : "";
  return `${chosen}${step}; the viscous limit of explicit steps is ${brief(viscosity.explicitLimit, 3)}`;
}

function viscosityAdvice(definition: Case, speeds: Speeds): string[] {
  if (definition.time.viscosity !== "explicit") return [];
  const automatic: Case = { ...definition, time: { ...definition.time, viscosity: "auto" } };
  const gain = forecast(definition, speeds, 1).seconds / forecast(automatic, speeds, 1).seconds;
  if (!(gain >= WORTHWHILE_GAIN)) return [];
  return [
    `explicit viscosity limits the step. With time.viscosity: auto the run is about ${brief(gain, 2)} times as fast.`,
  ];
}

/** Rows for the table of `silt check`, and the advice to print below it. */
export function advise(definition: Case, threads: number): { rows: [string, string][]; advice: string[] } {
  const speeds = expectedSpeeds(definition);
  const { steps, seconds, dt: finalStep } = forecast(definition, speeds, threads);
  const { dt, steps: mostSteps } = definition.time;
  const isKnown = dt !== undefined || steps === mostSteps;
  const count = (isKnown ? steps : Number(steps.toPrecision(2))).toLocaleString("en");
  const duration = briefDuration(Math.max(1, Number(seconds.toPrecision(2))));
  return {
    rows: [
      ["Viscosity", describeViscosity(definition, finalStep)],
      ["Steps", isKnown ? count : `about ${count}`],
      ["Run time", `about ${duration} (an estimate: the machine and the flow can change it severalfold)`],
    ],
    advice: [
      ...resolutionAdvice(definition.domain, speeds),
      ...gridAdvice(definition.domain),
      ...viscosityAdvice(definition, speeds),
    ],
  };
}
