// What can befall a cluster, and when.

const LOST = Number.POSITIVE_INFINITY;

/** In milliseconds: from too short to be noticed to longer than a run waits. */
const spell = ({ random }) =>
  random.pick([random.scale(1, 4000), random.between(4000, 7000), random.scale(7000, 30_000)]);

function trouble(cluster, milliseconds, delayOf) {
  const { troubles } = cluster.network;
  troubles.add(delayOf);
  if (milliseconds < LOST) cluster.later(milliseconds, () => troubles.delete(delayOf));
}

/** Cuts a process off from all others or from one, both ways or one way. */
function partition(cluster, milliseconds) {
  const { random } = cluster;
  const [one, other] = [random.pick(cluster.processes), random.pick([undefined, random.pick(cluster.processes)])];
  const isCut = (near, far) => near === one && far !== one && (other === undefined || other === one || far === other);
  const [out, back] = random.pick([
    [true, true],
    [true, true],
    [true, false],
    [false, true],
  ]);
  trouble(cluster, milliseconds, (from, to) => ((out && isCut(from, to)) || (back && isCut(to, from)) ? LOST : 0));
}

function freeze(cluster, process) {
  if (!process) return;
  cluster.scheduler.freeze(process);
  cluster.later(spell(cluster), () => cluster.scheduler.thaw(process));
}

/** These give a run no reason to roll back or to fail. */
export const HARMLESS = {
  "a worker joins": (cluster) => cluster.startWorker(),
  "a checkpoint on request": (cluster) => cluster.command((run) => run.checkpoint().catch(() => {})),
  "a pause": (cluster) =>
    cluster.command((run) => {
      setTimeout(() => run.resume(), spell(cluster));
      return run.pause();
    }),
  "a stop": (cluster) => cluster.command((run) => run.stop()),
  "a slow disk": (cluster) => {
    cluster.disk.latency = 8000;
    cluster.later(spell(cluster), () => Object.assign(cluster.disk, { latency: 1 }));
  },
};

export const FAULTS = {
  ...HARMLESS,
  "a worker is killed": (cluster) => cluster.kill(cluster.anyWorker()),
  "all workers are killed": (cluster) => {
    for (const worker of cluster.workers) cluster.kill(worker);
    if (cluster.random.chance(0.5)) cluster.later(spell(cluster), () => cluster.startWorker());
  },
  "a worker leaves": (cluster) => cluster.dismiss(cluster.anyWorker()),
  "a worker freezes": (cluster) => freeze(cluster, cluster.anyWorker()),
  "the coordinator freezes": (cluster) => freeze(cluster, cluster.coordinator),
  "the coordinator is killed": (cluster) => cluster.kill(cluster.coordinator),
  "a power cut": (cluster) => cluster.cutPower(),
  "a partition that heals": (cluster) => partition(cluster, spell(cluster)),
  "a partition that stays": (cluster) => partition(cluster, LOST),
  "no worker reaches another": (cluster) =>
    trouble(cluster, LOST, (from, to) => (from !== to && from.worker && to.worker ? LOST : 0)),
  "messages are lost": (cluster) => {
    const share = cluster.random.scale(0.003, 0.5);
    trouble(cluster, spell(cluster), () => (cluster.random.chance(share) ? LOST : 0));
  },
  "messages are late": (cluster) => {
    const share = cluster.random.scale(0.003, 0.3);
    trouble(cluster, spell(cluster), () => (cluster.random.chance(share) ? cluster.random.scale(10, 10_000) : 0));
  },
  "the broker restarts": (cluster) => {
    const { network } = cluster;
    network.isDown = true;
    network.restarts++;
    cluster.later(spell(cluster), () => Object.assign(network, { isDown: false }));
  },
  "the disk fills up": ({ disk, random }) => Object.assign(disk, { room: Math.floor(random.scale(0.5, 30_000)) }),
  "the disk fails": ({ disk, random }) => Object.assign(disk, { errors: random.pick([1, 1, 3, 1000]) }),
};

/** A power cut has the most ways to go wrong. */
const DRAWN = [...Object.keys(FAULTS), ...Array(3).fill("a power cut")];
const AIMS = ["a checkpoint", "a re-cut", "a restore"];
const ON_DISK = /disk|power|coordinator is killed/;

/**
 * Draws a few faults, each of which waits for the one before. Most of the time a cluster only waits, so they go by
 * counts of what it does, of which `calm` has those of a whole run. Some aim at the rare paths, and some at a recovery.
 */
export function scheduleFaults(cluster, calm) {
  const { scheduler, random } = cluster;
  const total = 1 + random.below(6);
  let awaited = [];
  const next = (left) => {
    if (left === 0) return;
    const name = random.pick(DRAWN);
    const strike = () => {
      if (cluster.judge.isFinished) return;
      cluster.suffer(name, name in HARMLESS);
      FAULTS[name](cluster);
      next(left - 1);
    };
    const unit = ON_DISK.test(name) && random.chance(0.8) ? "a change on disk" : "a message";
    const soon = [unit, 1 + random.below(60)];
    const anyTime = [[unit, 1 + random.below(Math.min(1, 1.5 / total) * calm[unit])]];
    const aimed = [...AIMS.map((path) => [[path, 1], soon]), [soon]];
    const waits = random.chance(0.6) ? anyTime : random.pick(aimed);
    if (left < total && random.chance(0.2)) cluster.later(spell(cluster), strike);
    else awaited = [...waits, strike];
  };
  scheduler.onCount = (name) => {
    if (name !== awaited[0]?.[0] || --awaited[0][1] > 0) return;
    awaited.shift();
    if (awaited.length === 1) awaited.pop()();
  };
  next(total);
}
