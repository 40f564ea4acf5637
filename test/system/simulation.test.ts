// SILT_SEEDS=7 replays one seed and tells its story. SILT_SEEDS=1-1000 runs a range.
import { execFile } from "node:child_process";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { Series } from "../../services/recorder/series.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import { syncDirectory } from "../../src/output/folder/files.js";
import { Scratch } from "../../src/output/folder/scratch.js";
import { packagePath } from "../../src/package-path.js";
import { PATHS } from "../simulation/cases.js";
import { FAULTS } from "../simulation/faults.js";
import { OUTCOMES } from "../simulation/judge.js";
import { checkSeed, runSeed } from "../simulation/simulation.js";

const given = process.env.SILT_SEEDS;
if (given && !/^\d+(-\d+)?$/.test(given)) throw new Error("SILT_SEEDS takes a seed, or a range such as 1-1000.");
const [first, last = first] = (given || "1-60").split("-").map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);

const EFFECTS = [
  "a repeated message",
  "an overtaken message",
  "a lost message",
  "a lost write",
  "a torn write",
  "a lost change of name",
  "ENOSPC",
  "EIO",
];
/** The seeds that met each. */
const hits = Object.fromEntries([...Object.keys(FAULTS), ...EFFECTS, ...PATHS, ...OUTCOMES].map((name) => [name, 0]));

test.each(seeds)("seed %i ends with the calm run's results", async (seed) => {
  const { counts, story, trace } = await checkSeed(seed);
  for (const name in hits) if (counts[name]) hits[name]++;
  if (seeds.length === 1) console.log([...story, `Trace: ${trace}`].join("\n"));
});

test.runIf(seeds.length >= 60)("the seeds meet every fault, path and outcome", () => {
  if (given) console.table(hits);
  expect(Object.keys(hits).filter((name) => hits[name] === 0)).toEqual([]);
});

describe.skipIf(given)("the simulation", () => {
  test("replays a seed in another process", async () => {
    const command = [packagePath("node_modules", "vitest", "vitest.mjs"), "run", "--project", "system", "simulation"];
    const env = { ...process.env, SILT_SEEDS: "2" };
    const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: packagePath(), env });
    expect(stdout).toContain(`Trace: ${(await checkSeed(2)).trace}`);
  });

  /** The method, what takes its place, and the verdict that it must earn. */
  const PLANTED = {
    "a mailbox that passes repeats on": [
      Mailbox,
      "accept",
      (real) =>
        function (envelope) {
          if (envelope.sequence < this.senders.get(envelope.from)?.next) this.deliver(envelope);
          else real.call(this, envelope);
        },
      /rollback with no cause|Not the calm run's results|Not a clean stop/,
    ],
    "a checkpoint that is renamed without a sync": [
      Scratch,
      "stream",
      (real) =>
        async function (target, pieces) {
          if (!target.endsWith(".silt")) return real.call(this, target, pieces);
          this.place(await this.stash(pieces), target, () => {});
          syncDirectory(dirname(target));
        },
      /is damaged/,
    ],
    "series that are not cut back": [Series, "cutBack", () => () => {}, /Not the calm run's results: .*flow\.csv/],
  };

  test.each(Object.entries(PLANTED))("catches %s, and again on a replay", async (_, [type, method, make, verdict]) => {
    const plant = (patches) => patches.replace(type.prototype, method, make);
    for (const seed of seeds) {
      const { failure, trace } = await runSeed(seed, { plant });
      if (!failure) continue;
      expect(failure).toMatch(verdict);
      expect((await runSeed(seed, { plant })).trace).toBe(trace);
      return;
    }
    expect.unreachable("No seed failed.");
  });
});

test.skipIf(given)(
  "a finished run whose resume is killed as it cuts the series back is no longer called finished",
  async () => {
    let cluster = null;
    const schedule = (simulated) => {
      cluster = simulated;
      cluster.judge.resumesFinished = () => cluster.coordinators === 1;
    };
    const plant = (patches) =>
      patches.replace(
        Series.prototype,
        "cutBack",
        (real) =>
          function (...parameters) {
            real.apply(this, parameters);
            if (cluster.coordinators === 2) cluster.kill(cluster.coordinator);
          },
      );
    expect((await runSeed(1, { plant, schedule })).failure).toBeUndefined();
    expect(cluster.coordinators).toBe(3);
  },
);
