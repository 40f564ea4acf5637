import { utimesSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { bestEffort } from "./storage-failure.js";

const BEAT_MILLISECONDS = 500;

const THREAD_SCRIPT = `
  const { utimesSync } = require("node:fs");
  const { file, milliseconds } = require("node:worker_threads").workerData;
  setInterval(() => {
    try {
      utimesSync(file, new Date(), new Date());
    } catch {}
  }, milliseconds);`;

/** Keeps a file's time fresh. A long step would silence a timer, so from the first beat on a thread beats too. */
export class Heartbeat {
  private readonly timer: NodeJS.Timeout;
  private thread?: Worker;

  constructor(private readonly file: string) {
    this.timer = setInterval(() => {
      bestEffort(() => this.beat());
      bestEffort(() => this.startThread());
    }, BEAT_MILLISECONDS).unref();
  }

  beat(): void {
    const now = new Date();
    utimesSync(this.file, now, now);
  }

  stop(): void {
    clearInterval(this.timer);
    void this.thread?.terminate();
  }

  private startThread(): void {
    if (this.thread) return;
    this.thread = new Worker(THREAD_SCRIPT, {
      eval: true,
      execArgv: [],
      workerData: { file: this.file, milliseconds: BEAT_MILLISECONDS },
      // By default a thread reserves hundreds of megabytes of address space, which ulimit -v counts.
      resourceLimits: { codeRangeSizeMb: 4, stackSizeMb: 1 },
    });
    // If the thread fails, the timer still beats.
    this.thread.on("error", () => {}).unref();
  }
}
