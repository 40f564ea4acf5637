// How light a free sphere each method can carry.

import { buildCase, DivergedError, InputError, readResults, runCase } from "../../src/index.js";
import { largest } from "../../src/math/statistics.js";
import type { MethodName } from "../../src/physics/methods/settings.js";
import { inScratchFolder } from "../timing.js";
import { EVERY_STEP, SERIES_ONLY } from "./validation-case.js";

export const RATIOS = [3, 2, 1.5, 1.3, 1.2, 1.1, 1.05, 1.01, 1, 0.7, 0.5, 0.3, 0.1, 0.01, 0.001];

export type Verdict = "stable" | "refused" | "diverged" | "oscillates";

/** Shares of the peak speed: an oscillation that lasts, and one that is large enough to count if it grows. */
const LASTING = 5e-3;
const NOTICEABLE = 2e-4;
const GROWTH = 3;
/** Of the difference that picks out an oscillation from step to step. It passes 1% of the ripple of crossing cells. */
const ORDER = 8;

/** 12 cells across the sphere, which crosses one in five steps at most. The wave moves and turns even a neutral sphere. */
function releasedSphere(density: number): Record<string, unknown> {
  return {
    domain: { size: [3, 3, 3], cells: [36, 36, 36] },
    boundaries: { x: "periodic", y: "periodic", z: "periodic" },
    fluid: { kinematicViscosity: 0.03, initialVelocity: [0, 0, "0.4 * sin(2 * pi * x / 3)"] },
    gravity: [0, 0, -0.6],
    particles: [{ diameter: 1, density, position: [1.13, 1.54, 1.5] }],
    time: { dt: 0.02, steps: 128 },
  };
}

/** The amplitude of the part of a series that changes sign at every step. */
function alternation(values: readonly number[]): number[] {
  let part = [...values];
  for (let pass = 0; pass < ORDER; pass++) part = part.slice(1).map((value, step) => (value - part[step]) / 2);
  return part.map(Math.abs);
}

/** Takes the components of a motion at every step, in units of speed. Its first third may ring from the sudden start. */
export function oscillates(components: readonly number[][]): boolean {
  const peak = largest(components.flat().map(Math.abs));
  const amplitudes = components.map(alternation);
  const third = amplitudes[0].length / 3;
  const [middle, late] = [1, 2].map((part) =>
    largest(amplitudes.flatMap((each) => each.slice(part * third, (part + 1) * third))),
  );
  return !(late <= LASTING * peak) || late > Math.max(NOTICEABLE * peak, GROWTH * middle);
}

async function verdictAt(method: MethodName, ratio: number): Promise<Verdict> {
  try {
    const loaded = buildCase(releasedSphere(ratio), {
      overrides: [`coupling.method=${method}`, EVERY_STEP, ...SERIES_ONLY],
    });
    return await inScratchFolder(async (out) => {
      await runCase(loaded, { out, threads: 1 });
      const { vx, vy, vz, wx, wy, wz } = readResults(out).particles();
      const rimSpeeds = [wx, wy, wz].map((spins) => spins.map((spin) => spin / 2));
      return oscillates([vx, vy, vz, ...rimSpeeds]) ? "oscillates" : "stable";
    });
  } catch (error) {
    if (error instanceof InputError) return "refused";
    if (error instanceof DivergedError) return "diverged";
    throw error;
  }
}

/** A verdict for each of the RATIOS, until two in a row fail: a method may be singular at 1 alone. */
export async function climbDown(method: MethodName): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const ratio of RATIOS) {
    verdicts.push(await verdictAt(method, ratio));
    if (verdicts.length > 1 && !verdicts.slice(-2).includes("stable")) break;
  }
  return verdicts;
}

export function lowestStable(verdicts: readonly Verdict[]): string {
  const last = verdicts.lastIndexOf("stable");
  if (last < 0) return `above ${RATIOS[0]}`;
  const gaps = RATIOS.slice(0, last).filter((_, rung) => verdicts[rung] !== "stable");
  return gaps.length > 0 ? `${RATIOS[last]}, but not ${gaps.join(" or ")}` : String(RATIOS[last]);
}
