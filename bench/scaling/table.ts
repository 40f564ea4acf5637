import { brief, briefBytes } from "../../src/brief.js";
import { tabulate } from "../../src/cli/display.js";
import { buildCase } from "../../src/index.js";
import { inChild } from "../timing.js";
import { TRACED_CASES } from "./cases.js";
import { acrossMachines, describeHops, measureHops } from "./hops.js";
import { busiestServerBytes, type Cluster, replay } from "./replay.js";
import { secondsByActor, traceRun } from "./trace.js";

/** Per step. */
interface Replayed {
  /** CPU seconds: of all actors, of the busiest, and of the busiest block and its shard over the mean. */
  total: number;
  busiest: number;
  imbalance: number;
  /** For each cluster. */
  seconds: number[];
  serverBytes: number[];
}

export async function replayCase(name: string, clusters: Cluster[]): Promise<Replayed> {
  const { document, steps, warmUp, blocks } = TRACED_CASES[name];
  const overrides = [`time.steps=${warmUp + steps}`, "output={series: false, fields: false}", "checkpoint=false"];
  const trace = await traceRun(buildCase(document, { overrides }), blocks, warmUp);
  const actors = secondsByActor(trace);
  const sum = (values: number[]): number => values.reduce((total, value) => total + value);
  const cores = Array.from({ length: trace.blocks }, (_, core) =>
    sum(["block", "shard"].map((kind) => actors.get(`${kind}-${core}`) ?? 0)),
  );
  return {
    total: sum([...actors.values()]),
    busiest: Math.max(...actors.values()),
    imbalance: (Math.max(...cores) * cores.length) / sum(cores),
    seconds: clusters.map((cluster) => replay(trace, cluster)),
    serverBytes: clusters.map(({ threadsPerWorker }) => busiestServerBytes(trace, threadsPerWorker)),
  };
}

export function replayInChild(name: string, clusters: Cluster[]): Promise<Replayed> {
  return inChild("replay", name, JSON.stringify(clusters));
}

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;

/** Each with a server beside every worker. */
export const SCALING_PARTS = {
  async growth(cluster: Cluster): Promise<string> {
    const rows = [["Blocks, one to a worker", "Busiest actor (ms)", "Busiest server"]];
    for (const blocks of [4, 32]) {
      const { busiest, serverBytes } = await replayInChild(`dense-${blocks}`, [{ ...cluster, threadsPerWorker: 1 }]);
      rows.push([String(blocks), brief(1000 * busiest, 3), briefBytes(serverBytes[0])]);
    }
    return tabulate(rows);
  },

  async balance(cluster: Cluster): Promise<string> {
    const { imbalance } = await replayInChild("bed", [cluster]);
    return `A bed in the lowest quarter, on 8 slabs: the busiest takes ${brief(imbalance, 3)} times the mean.`;
  },

  overlay: (cluster: Cluster): Promise<string> => efficiencies(cluster, "thousands-eighth", { thousands: 8 }),
  "64": (cluster: Cluster): Promise<string> =>
    efficiencies(cluster, "dense-1", { "dense-64": 64, "dense-cube-64": 64 }),
  "512": (cluster: Cluster): Promise<string> =>
    efficiencies(cluster, "dense-1", { "dense-512": 512, "dense-cube-512": 512 }),
};

/** Each case has a number of times the cells and particles of the one block of `sample`. */
async function efficiencies(cluster: Cluster, sample: string, multiples: Record<string, number>): Promise<string> {
  const rows = [["A simulation", "Cores", "Step (s)", "Efficiency", "CPU over one block's", "Busiest server"]];
  for (const [name, multiple] of Object.entries(multiples)) {
    const serial = multiple * (await replayInChild(sample, [])).total;
    const { total, seconds, serverBytes } = await replayInChild(name, [cluster]);
    const cores = TRACED_CASES[name].blocks.reduce((product, count) => product * count);
    const efficiency = percent(serial / (cores * seconds[0]));
    rows.push([
      name,
      String(cores),
      brief(seconds[0], 3),
      efficiency,
      brief(total / serial, 3),
      briefBytes(serverBytes[0]),
    ]);
  }
  return tabulate(rows);
}

export async function benchScaling(parts: (keyof typeof SCALING_PARTS)[], url: string): Promise<void> {
  const hops = acrossMachines(await measureHops(url));
  console.log(describeHops(hops));
  for (const part of parts) console.log(`\n${await SCALING_PARTS[part]({ ...hops, threadsPerWorker: 4 })}`);
}
