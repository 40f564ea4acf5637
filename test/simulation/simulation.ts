// One seed: a case on a simulated cluster, from its start through its faults to its end.
import { buildCase } from "../../src/index.js";
import { CASES, countPaths, lowerThresholds } from "./cases.js";
import { Cluster } from "./cluster.js";
import { Disk } from "./disk.js";
import { scheduleFaults } from "./faults.js";
import { Judge, resultsOn } from "./judge.js";
import { onSimulatedMachine } from "./machine.js";
import { Scheduler } from "./scheduler.js";

/** A run that needs more simulated milliseconds, or more events, hangs. */
const [MOST_MILLISECONDS, MOST_EVENTS] = [900_000, 3e6];
/** Workers must be free this long after a run, even if its last lease was late. */
const RELEASE_MILLISECONDS = 17_000;

/**
 * Without `calm` there are no faults. `plant` may break the product, through the patches that it is given.
 * `schedule` takes the place of the drawn faults.
 */
async function play(seed, { document, blocks }, calm, { plant, schedule = scheduleFaults } = {}) {
  const scheduler = new Scheduler(seed);
  const { random } = scheduler;
  const disk = new Disk(scheduler);
  const judge = new Judge(scheduler, disk, calm?.results);
  const cluster = new Cluster(scheduler, disk, buildCase(document), blocks, judge);
  await onSimulatedMachine(scheduler, disk, async (patches) => {
    lowerThresholds(patches);
    countPaths(patches, scheduler);
    plant?.(patches);
    if (calm) {
      Object.assign(cluster.network, { latency: random.scale(0.1, 10), repeats: random.pick([0, 0.01, 0.1]) });
      disk.latency = random.scale(0.1, 100);
      schedule(cluster, calm.counts);
    }
    cluster.start();
    await scheduler.run(
      () => judge.isFinished || scheduler.now > MOST_MILLISECONDS || scheduler.scheduled > MOST_EVENTS,
    );
    if (!judge.isFinished) scheduler.fail("It hangs.");
    cluster.repair();
    const end = scheduler.now + RELEASE_MILLISECONDS;
    await scheduler.run(() => scheduler.now > end);
    const bound = cluster.processes.find(({ worker, signal }) => worker?.isServing || signal?.signal.aborted);
    if (bound) scheduler.fail(`The run has not let go of ${bound.name}.`);
  });
  disk.losePower();
  if (!scheduler.failure) judge.checkResults();
  const { failure, counts, story } = scheduler;
  return {
    failure,
    counts,
    story,
    trace: scheduler.hash.digest("hex"),
    results: failure ? undefined : resultsOn(disk),
  };
}

const calmRuns = new Map();

export async function calmRun(setup) {
  if (!calmRuns.has(setup)) calmRuns.set(setup, await play("calm", setup));
  const calm = calmRuns.get(setup);
  if (calm.failure) throw new Error(`The calm run of ${setup.name}: ${calm.failure}\n${calm.story.join("\n")}`);
  return calm;
}

export async function runSeed(seed, options) {
  const setup = CASES[seed % CASES.length];
  return play(seed, setup, await calmRun(setup), options);
}

/** Throws if the seed fails, with what happened and how to see it again. */
export async function checkSeed(seed) {
  const result = await runSeed(seed);
  if (!result.failure) return result;
  const replay = `SILT_SEEDS=${seed} npm run test:system -- simulation`;
  throw new Error([`Seed ${seed}: ${result.failure}`, ...result.story, `Replay it: ${replay}`].join("\n"));
}
