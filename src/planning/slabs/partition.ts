// Dividing a row of costs into runs of about equal cost.

import { wholePower } from "../../math/arithmetic.js";

/** A sum of powers this high is ruled by the dearest part, and still evens out the others. */
const POWER = 16;

/** The cost of each part between the cuts. */
export function partCosts(costs: Float64Array, cuts: readonly number[]): number[] {
  return [0, ...cuts].map((start, part) => costs.subarray(start, cuts[part]).reduce((sum, cost) => sum + cost, 0));
}

/** The cuts that minimise Σ (a part's cost)¹⁶, by dynamic programming. Each part has `shortest` to `longest` items. */
export function balancedCuts(costs: Float64Array, parts: number, shortest: number, longest: number): number[] {
  const count = costs.length;
  const mean = partCosts(costs, [])[0] / parts;
  const before = new Float64Array(count + 1);
  for (const [index, cost] of costs.entries()) before[index + 1] = before[index] + cost / mean;
  /** Where the first so many parts may end, if the rest are to fit too. */
  const endsOf = (done: number): [first: number, last: number] => [
    Math.max(done * shortest, count - (parts - done) * longest),
    Math.min(done * longest, count - (parts - done) * shortest),
  ];

  // By where the parts so far end: their least sum, and for each part where it then starts.
  let sums = new Float64Array(count + 1);
  const starts: Int32Array[] = [];
  for (let part = 0; part < parts; part++) {
    const next = new Float64Array(count + 1).fill(Number.POSITIVE_INFINITY);
    const best = new Int32Array(count + 1);
    // A power is convex, so a later end never has an earlier start. The middle end's start bounds those on either side.
    const solve = (firstEnd: number, lastEnd: number, firstStart: number, lastStart: number): void => {
      if (firstEnd > lastEnd) return;
      const end = (firstEnd + lastEnd) >> 1;
      for (let start = Math.max(firstStart, end - longest); start <= Math.min(lastStart, end - shortest); start++) {
        const sum = sums[start] + wholePower(before[end] - before[start], POWER);
        if (sum < next[end]) [next[end], best[end]] = [sum, start];
      }
      solve(firstEnd, end - 1, firstStart, best[end]);
      solve(end + 1, lastEnd, best[end], lastStart);
    };
    solve(...endsOf(part + 1), ...endsOf(part));
    sums = next;
    starts.push(best);
  }

  const cuts: number[] = [];
  for (let part = parts - 1; part > 0; part--) cuts.unshift(starts[part][cuts[0] ?? count]);
  return cuts;
}
