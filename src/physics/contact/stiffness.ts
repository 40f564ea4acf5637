// The contact springs' frequency, which the user never gives. It follows the step: the step limits speeds to about
// a cell per step, and an impact at speed u overlaps by u/ω.

/** The overlap, over the smallest radius, of an impact at one cell per step. */
const IMPACT_OVERLAP = 0.01;
/** Springs stiffen while some overlap is above the first of these, and relax once all are below the second. */
const DEEP = 0.005;
const SHALLOW = 0.002;
/** Loaded springs change by this much in a step, slowly enough that a bed does not jolt. */
const CHANGE = 1.01;
/** The sub-steps in a step grow with the frequency, so it is held within this factor of its base. */
const SPAN = 8;

/** `overlap` is the last step's largest, over radius. */
export function nextFrequency(frequency: number, overlap: number, cellsPerRadius: number, stepLimit: number): number {
  const base = 1 / (IMPACT_OVERLAP * cellsPerRadius * stepLimit);
  if (overlap === 0) return base;
  let next = frequency;
  if (overlap > DEEP || frequency * CHANGE < base) next *= CHANGE;
  else if (overlap < SHALLOW && frequency / CHANGE > base) next /= CHANGE;
  return Math.max(base / SPAN, Math.min(next, base * SPAN));
}
