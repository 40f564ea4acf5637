// What a run must do, whatever befalls it.
import { ClusterError, StorageError } from "../../src/errors.js";
import { OUT } from "./cluster.js";

/** In simulated milliseconds. No fault lasts this long, nor does the time to notice it. */
const AFTERMATH = 60_000;

const STOPS = {
  "a stop for want of workers": [ClusterError, /^(No worker has served|The broker is still out of reach).* --resume/],
  "a stop after ten recoveries": [ClusterError, /recoveries in a row got no further.* --resume/],
  "a stop for a full disk": [StorageError, /the disk is full.* --resume/, "the disk fills up"],
  "a stop for a failing disk": [StorageError, /EIO.* --resume/, "the disk fails"],
};
export const OUTCOMES = [...Object.keys(STOPS), "a rollback", "a resume from a checkpoint"];

/** The hash, the series, and the snapshots with their lists. */
export function resultsOn(disk) {
  const text = (name) => disk.find(`${OUT}/${name}`)?.bytes.toString("latin1");
  const names = disk.calls.readdirSync(OUT).filter((name) => /\.(csv|pvd)$/.test(name));
  const listed = names.flatMap((name) => [...text(name).matchAll(/file="(.+?)"/g)].map(([, file]) => file));
  const files = Object.fromEntries([...names, ...listed].map((name) => [name, text(name)]));
  return { stateHash: JSON.parse(text("summary.json")).stateHash, ...files };
}

export class Judge {
  isFinished = false;
  /** The newest checkpoint that a coordinator has counted as written. */
  safeStep = 0;
  /** A chain of jobs resumes a run that has finished, too. */
  resumesFinished = () => this.expected !== undefined && this.scheduler.random.chance(0.2);

  /** `expected` has the calm run's results. That run itself has none. */
  constructor(scheduler, disk, expected) {
    Object.assign(this, { scheduler, disk, expected });
  }

  hear(cluster, level, message) {
    const { scheduler } = this;
    const resumed = /^(?:Resumed|Nothing to resume.*Starting) from step (\d+)/.exec(message)?.[1];
    if (resumed > 0) scheduler.count("a resume from a checkpoint");
    if (resumed < this.safeStep) scheduler.fail(`The checkpoint of step ${this.safeStep} was lost: ${message}`);
    if (/is damaged/.test(message)) scheduler.fail(message);
    if (level !== "warning" || !/Rolling back/.test(message)) return;
    scheduler.count("a rollback");
    // A rollback would hide an actor that has failed over a fault of its own.
    const hasCause = /^(Lost the worker|A message was lost)/.test(message) && this.isHarmed(cluster);
    if (!hasCause) scheduler.fail(`A rollback with no cause: ${message}`);
  }

  isHarmed({ harmedAt, network }) {
    return network.troubles.size > 0 || this.scheduler.now - harmedAt < AFTERMATH;
  }

  /** A coordinator has ended, with neither a summary nor an error if it was killed. Returns whether the run is over. */
  weigh(cluster, { summary, error, checkpointStep = 0, hasBegun }) {
    const { scheduler } = this;
    this.safeStep = Math.max(this.safeStep, checkpointStep);
    if (error) this.weighError(cluster, error);
    if (summary?.status === "stopped" && !cluster.suffered.has("a stop")) scheduler.fail("It stopped unasked.");
    const status = summary?.status ?? (error && "failed");
    if (status && hasBegun && !cluster.suffered.has("the disk fails") && this.storedStatus() !== status)
      scheduler.fail(`The run has ${status}, and its summary says ${this.storedStatus()}.`);
    this.isFinished = status === "finished";
    this.checkResults();
    if (this.isFinished && this.resumesFinished()) this.isFinished = false;
    return this.isFinished;
  }

  weighError(cluster, error) {
    const [name] =
      Object.entries(STOPS).find(
        ([, [type, words, cause]]) =>
          error instanceof type &&
          words.test(error.message) &&
          (cause ? cluster.suffered.has(cause) : this.isHarmed(cluster)),
      ) ?? [];
    if (name && error.exitStatus === 4) this.scheduler.count(name);
    else this.scheduler.fail(`Not a clean stop: ${error.stack}`);
  }

  storedStatus() {
    const file = this.disk.find(`${OUT}/summary.json`);
    return file && JSON.parse(file.bytes).status;
  }

  /** Whenever the folder says that the run has finished, it must hold the calm run's results. */
  checkResults() {
    const { scheduler, expected } = this;
    if (this.storedStatus() !== "finished") {
      if (this.isFinished) scheduler.fail("The summary of a finished run was lost.");
    } else if (expected) {
      const found = resultsOn(this.disk);
      const wrong = Object.keys({ ...expected, ...found }).filter((name) => found[name] !== expected[name]);
      if (wrong.length > 0) scheduler.fail(`Not the calm run's results: ${wrong.join(", ")}.`);
    }
  }
}
