// What an experienced user would tell a newcomer about a valid case.

import { brief, briefBytes, briefDuration } from "../brief.js";
import type { Case } from "../case/case.js";
import { AXIS_NAMES, type Domain } from "../grid/domain.js";
import { MOST_STEPS } from "../physics/pace/step-count-limit.js";
import { ViscousStep } from "../physics/pace/viscous-step.js";
import { largestPrimeFactor } from "../physics/pressure/transform-plan.js";
import { firstStep } from "./describe.js";
import { expectedContacts } from "./estimate/contacts.js";
import { stepSeconds } from "./estimate/step-cost.js";
import { expectedSteps, type Forecast } from "./estimate/steps.js";
import { measureLoading, wholeRun } from "./estimate/whole-run.js";
import { expectedSpeeds, type Speeds } from "./expected-speeds.js";
import { type Plan, planRun } from "./plan.js";

/** How far, as a share of the count, to look for a faster grid. */
const NEARBY = 0.25;
const WORTHWHILE_GAIN = 1.5;

export function forecast(definition: Case, speeds: Speeds, threads: number): Forecast {
  const expected = expectedSteps(definition, speeds);
  const contacts = expectedContacts(definition, speeds.settling * expected.duration);
  return { ...expected, seconds: expected.steps * stepSeconds(definition, expected.isImplicit, contacts, threads) };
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
      `${brief(worst.reynolds, 2)}. That is on the settling speed, or the stream's for a held particle. ` +
      "The boundary layer, about d/√Re thick, should span a cell: use at least " +
      `${Math.floor(Math.sqrt(worst.reynolds))} cells per diameter, or ${brief(worst.shortfall, 3)} times the domain.cells.`,
  ];
}

function greatestCommonDivisor(first: number, second: number): number {
  return second === 0 ? first : greatestCommonDivisor(second, first % second);
}

/** The pressure is transformed along every axis but the last, fastest where the count has no prime factor above 5. */
function gridAdvice({ cells: allCells, dimension, spacing }: Domain): string[] {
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
  const viscosity = new ViscousStep(definition);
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

function lengthAdvice(steps: number): string[] {
  if (!(steps > MOST_STEPS)) return [];
  return [
    `at the expected speeds the run needs over ${MOST_STEPS.toLocaleString("en")} steps, and will end with an error ` +
      "once that is sure. Check time.end, the forces and their units, or bound the run with time.steps.",
  ];
}

/** Rows for the table of `silt check`, and the advice to print below it. The case has just been loaded. */
export function advise(
  definition: Case,
  threads: number,
  plan: Plan = planRun(definition, { threads }),
): { rows: [string, string][]; advice: string[] } {
  const loading = measureLoading();
  const speeds = expectedSpeeds(definition);
  const expected = forecast(definition, speeds, threads);
  const { steps, dt: finalStep } = expected;
  const { seconds, bytes } = wholeRun(definition, plan, expected, loading);
  const { dt, steps: mostSteps } = definition.time;
  const isKnown = dt !== undefined || steps === mostSteps;
  const count = (isKnown ? steps : Number(steps.toPrecision(2))).toLocaleString("en");
  const duration = briefDuration(Math.max(1, Number(seconds.toPrecision(2))));
  return {
    rows: [
      ["Viscosity", describeViscosity(definition, finalStep)],
      ["Steps", isKnown ? count : `about ${count}`],
      ["Run time", `about ${duration} (an estimate: the machine and the flow can change it severalfold)`],
      ["Memory", `about ${briefBytes(Number(bytes.toPrecision(2)))}`],
    ],
    advice: [
      ...lengthAdvice(steps),
      ...resolutionAdvice(definition.domain, speeds),
      ...gridAdvice(definition.domain),
      ...viscosityAdvice(definition, speeds),
    ],
  };
}

/** What `silt check` would say against the result of a valid case. Its advice on speed is left out. */
export function reviewCase(definition: Case): string[] {
  return [...firstStep(definition).warnings, ...resolutionAdvice(definition.domain, expectedSpeeds(definition))];
}
