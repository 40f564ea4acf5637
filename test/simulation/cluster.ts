// The processes of one simulation, and an operator who repairs the cluster and resumes the run whenever it ends early.
import { startClusterRun } from "../../services/cluster/cluster-run.js";
import { WorkerProcess } from "../../services/cluster/worker-process.js";
import { ownHolders } from "../../src/output/folder/lock-holder.js";
import { MOUNT } from "./disk.js";
import { Network } from "./network.js";
import { Process } from "./scheduler.js";
import { startThreads } from "./threads.js";

export const OUT = `${MOUNT}/runs/out`;
const WAIT_SECONDS = 10;

export class Cluster {
  workers = [];
  coordinator = undefined;
  coordinators = 0;
  /** The faults since the coordinator started, and the time of the last that could do harm. */
  suffered = new Set();
  harmedAt = Number.NEGATIVE_INFINITY;

  /** `judge` hears of all that a coordinator says, and of its end. */
  constructor(scheduler, disk, loaded, blocks, judge) {
    Object.assign(this, { scheduler, disk, loaded, blocks, judge, random: scheduler.random });
    this.network = new Network(scheduler);
    this.size = 2 + this.random.below(2);
  }

  get processes() {
    return [this.coordinator, ...this.workers].filter((process) => process && !process.isDead);
  }

  anyWorker = () => this.random.pick(this.workers.filter(({ isDead }) => !isDead));
  later = (milliseconds, work) => this.scheduler.after(milliseconds, work, this.scheduler.outside);

  suffer(fault, isHarmless) {
    this.scheduler.tell(`FAULT: ${fault}`);
    this.scheduler.count(fault);
    this.suffered.add(fault);
    if (!isHarmless) this.harmedAt = this.scheduler.now;
  }

  startWorker() {
    const { scheduler, random } = this;
    const process = Object.assign(new Process(`worker-${this.workers.length}`), { signal: new AbortController() });
    this.workers.push(process);
    const main = async () => {
      const bus = this.network.connect();
      process.worker = new WorkerProcess(bus, {
        name: process.name,
        threads: random.pick([1, 1, 2]),
        startThreads: (subjects, host) => startThreads(scheduler, subjects, host, random.pick([bus, undefined])),
        onNotice: (_, message) => scheduler.tell(message),
      });
      await process.worker.serve(process.signal.signal);
      this.kill(process);
    };
    scheduler.after(random.scale(0.1, 600), main, process);
  }

  dismiss(process) {
    if (process) this.scheduler.after(0, () => process.signal.abort(), process);
  }

  startCoordinator() {
    const { scheduler, judge, blocks } = this;
    const isFirst = this.coordinators === 0;
    const process = new Process(`coordinator-${this.coordinators++}`);
    this.coordinator = process;
    const onNotice = (level, message) => {
      scheduler.tell(message);
      if (!process.isDead) judge.hear(this, level, message);
    };
    const onProgress = () => {
      if (process.run.supervisor.epoch?.recorder.writing) scheduler.count("a step while a checkpoint drains");
    };
    const main = async () => {
      const [mode, workers] = isFirst
        ? ["new", this.size - this.random.below(2)]
        : ["resume", 1 + this.random.below(this.size)];
      const options = { out: OUT, mode, blocks, workers, waitSeconds: WAIT_SECONDS, onNotice, onProgress };
      process.run = startClusterRun(this.loaded, this.network.connect(), options);
      return process.run.done;
    };
    const end = (outcome) => {
      if (process.isDead) return;
      scheduler.tell(`Ends: ${outcome.error?.message ?? outcome.summary.status}`);
      this.kill(process, outcome);
    };
    const settle = () =>
      main().then(
        (summary) => end({ summary }),
        (error) => end({ error }),
      );
    scheduler.after(0, settle, process);
  }

  /** As the control API would. */
  command(work) {
    const process = this.coordinator;
    this.scheduler.after(0, () => process.run && work(process.run), process);
  }

  kill(process, outcome = {}) {
    if (!process || process.isDead) return;
    process.isDead = true;
    if (process !== this.coordinator) return;
    // This moment's, for the process may yet run to the end of its event.
    const { checkpointStep, hasBegun } = process.run?.runLog ?? {};
    this.later(0, () => {
      // The one piece of a process's state that lives in a module.
      ownHolders.clear();
      if (this.judge.weigh(this, { ...outcome, checkpointStep, hasBegun })) return;
      this.later(this.random.scale(10, 8000), () => {
        this.repair();
        this.suffered.clear();
        this.startCoordinator();
      });
    });
  }

  /** The coordinator's machine, and sometimes all. */
  cutPower() {
    for (const process of this.random.chance(0.3) ? this.processes : [this.coordinator]) this.kill(process);
    this.disk.losePower();
  }

  repair() {
    const { scheduler, network, disk } = this;
    if (network.troubles.size > 0 || network.isDown || this.processes.some(({ missed }) => missed))
      this.harmedAt = scheduler.now;
    network.troubles.clear();
    network.isDown = false;
    Object.assign(disk, { room: Number.POSITIVE_INFINITY, errors: 0 });
    for (const process of this.processes) scheduler.thaw(process);
    const staying = this.workers.filter(({ isDead, signal }) => !isDead && !signal.signal.aborted);
    for (let count = staying.length; count < this.size; count++) this.startWorker();
  }

  start() {
    this.repair();
    this.startCoordinator();
    // A run waits for its first workers with no limit.
    const look = () => {
      if (this.coordinator.run?.state === "waiting") this.repair();
      this.later(40_000, look);
    };
    this.later(40_000, look);
  }
}
