// Sets of indices that come in long runs. The page in the browser uses this too.

/** The first index of each run, and the one after its last, in rising order. */
export type RunLengths = [number, number][];

/** The indices of the flags that are set. */
export function runsOf(flags: readonly (boolean | undefined)[]): RunLengths {
  const runs: RunLengths = [];
  for (const [index, isSet] of flags.entries()) {
    if (!isSet) continue;
    if (index > 0 && flags[index - 1]) runs[runs.length - 1][1]++;
    else runs.push([index, index + 1]);
  }
  return runs;
}

/** A flag for each index below `length`. */
export function flagsOf(runs: RunLengths, length = runs.at(-1)?.[1] ?? 0): boolean[] {
  const flags = new Array<boolean>(length).fill(false);
  for (const [first, end] of runs) flags.fill(true, first, end);
  return flags;
}

export function countOf(runs: RunLengths): number {
  return runs.reduce((sum, [first, end]) => sum + end - first, 0);
}
