// Who tells whom in a scan (scan.ts). Runs of consecutive blocks join into longer ones, up to the whole line. The last
// block of a run holds what rises out of it, and the first what falls out of it. So a value that has not decayed
// crosses each border once, between the two neighbours, and all else that travels has passed through whole runs.

/** A range of cells along the line. */
export interface Span {
  start: number;
  end: number;
}

/** The blocks that a line passes through. */
export interface Chain {
  length: number;
  isPeriodic: boolean;
  count: number;
  /** The place of this block, which must have cells. */
  place: number;
  /** The block at a place, and its cells, perhaps none. */
  partAt(place: number): Span & { block: number };
}

/**
 * `rising` and `falling` leave a run at its top and bottom, if nothing enters it; `below` and `above` enter a block.
 * `wholeRising` and `wholeFalling` leave the whole line, and its ends turn them into what enters it.
 */
export type Plane = "rising" | "falling" | "below" | "above" | "wholeRising" | "wholeFalling";

/** One block's target gains another's source, decayed over a span. */
export interface Transfer {
  from: number;
  source: Plane;
  to: number;
  target: Plane;
  over: Span;
  /** It cannot matter to the receiver before it has decayed over this many cells. */
  reach: number;
}

/** A block's transfers in rounds, before and after the line's ends are applied. */
export interface ScanRounds {
  inward: Transfer[][];
  outward: Transfer[][];
}

interface Run extends Span {
  first: number;
  last: number;
}

/**
 * Short runs join in pairs, which sends least, and so do the last two, whose ends all talk to each other. Little passes
 * through the runs between, so they join in fours, which saves hops.
 */
function branchesFor(blocksInRun: number, blockCount: number): number {
  return blocksInRun >= 4 && 4 * blocksInRun < blockCount ? 4 : 2;
}

export function scanRounds(chain: Chain): ScanRounds {
  const { block } = chain.partAt(chain.place);
  const own = (transfers: Transfer[]): Transfer[] => transfers.filter(({ from, to }) => from === block || to === block);
  const joins = joinsOf(chain);
  const root = joins.pop() ?? [runOf(chain, chain.place, chain.place + 1) as Run];
  const inward = joins.map((runs) => [...between(runs), ...outOf(runs)]);
  return {
    inward: [...inward, [...between(root), ...outOfLine(root, chain)]].map(own),
    outward: [intoLine(root, chain), ...joins.toReversed().map(into)].map(own),
  };
}

/** The runs that join, from the block's own up to the whole line. They start at multiples of powers of two. */
function joinsOf(chain: Chain): Run[][] {
  const joins: Run[][] = [];
  for (let size = 1; size < chain.count; size *= branchesFor(size, chain.count)) {
    const branches = branchesFor(size, chain.count);
    const base = chain.place - (chain.place % (branches * size));
    const starts = Array.from({ length: branches }, (_, branch) => base + branch * size);
    const runs = starts.flatMap((start) => runOf(chain, start, Math.min(start + size, chain.count)) ?? []);
    if (runs.length > 1) joins.push(runs);
  }
  return joins;
}

/** Blocks without cells take no part. */
function runOf(chain: Chain, firstPlace: number, endPlace: number): Run | undefined {
  const isEmpty = (place: number): boolean => chain.partAt(place).start === chain.partAt(place).end;
  let [low, high] = [firstPlace, endPlace - 1];
  while (low <= high && isEmpty(low)) low++;
  while (low < high && isEmpty(high)) high--;
  if (low > high) return undefined;
  const [first, last] = [chain.partAt(low), chain.partAt(high)];
  return { first: first.block, last: last.block, start: first.start, end: last.end };
}

function transfer(from: number, source: Plane, to: number, target: Plane, start: number, end: number): Transfer {
  return { from, source, to, target, over: { start, end }, reach: end - start };
}

/** What leaves each run enters the others. */
function between(runs: Run[]): Transfer[] {
  return runs.flatMap((upper, index) =>
    runs
      .slice(0, index)
      .flatMap((lower) => [
        transfer(lower.last, "rising", upper.first, "below", lower.end, upper.start),
        transfer(upper.first, "falling", lower.last, "above", lower.end, upper.start),
      ]),
  );
}

/** It also leaves the joined run. */
function outOf(runs: Run[]): Transfer[] {
  const [lowest, highest] = [runs[0], runs[runs.length - 1]];
  return [
    ...runs.slice(0, -1).map((run) => transfer(run.last, "rising", highest.last, "rising", run.end, highest.end)),
    ...runs.slice(1).map((run) => transfer(run.first, "falling", lowest.first, "falling", lowest.start, run.start)),
  ];
}

/** What enters the joined run enters each of its parts. */
function into(runs: Run[]): Transfer[] {
  const [lowest, highest] = [runs[0], runs[runs.length - 1]];
  return [
    ...runs.slice(1).map((run) => transfer(lowest.first, "below", run.first, "below", lowest.start, run.start)),
    ...runs.slice(0, -1).map((run) => transfer(highest.last, "above", run.last, "above", run.end, highest.end)),
  ];
}

/**
 * Both ends of each run learn what leaves the whole line, and apply its ends themselves, which saves two hops. A way
 * round by those ends is no shorter than the distance from sender to receiver, so that is the reach.
 */
function outOfLine(runs: Run[], { length, isPeriodic }: Chain): Transfer[] {
  const edges = runs.flatMap(({ first, last, start, end }) => [
    { block: first, cell: start },
    { block: last, cell: end },
  ]);
  return [...new Set(edges.map(({ block }) => block))].flatMap((to) => {
    const reachFrom = (origin: number): number => {
      const distances = edges.filter(({ block }) => block === to).map(({ cell }) => Math.abs(cell - origin));
      return Math.min(...distances.map((direct) => (isPeriodic ? Math.min(direct, length - direct) : direct)));
    };
    return runs.flatMap(({ first, last, start, end }) => [
      { ...transfer(last, "rising", to, "wholeRising", end, length), reach: reachFrom(end) },
      { ...transfer(first, "falling", to, "wholeFalling", 0, start), reach: reachFrom(start) },
    ]);
  });
}

function intoLine(runs: Run[], { length }: Chain): Transfer[] {
  return runs.flatMap(({ first, last, start, end }) => [
    transfer(first, "wholeRising", first, "below", 0, start),
    transfer(last, "wholeFalling", last, "above", end, length),
  ]);
}
