import { SingleBar } from "cli-progress";
import type { Listener, Progress } from "../../services/coordinator/run-log.js";
import { brief, briefDuration } from "../brief.js";
import { isJsonLog, log } from "./log.js";

const LINE_MILLISECONDS = 5000;

/** Shows a run's progress: a bar on a terminal, and otherwise a plain line every few seconds. */
export class ProgressDisplay implements Listener {
  private bar?: SingleBar;
  private lastLine = Number.NEGATIVE_INFINITY;

  constructor(private readonly label: string = "") {}

  onProgress(progress: Progress): void {
    const now = performance.now();
    const hasBar = process.stdout.isTTY && !isJsonLog();
    if (!hasBar && now - this.lastLine < LINE_MILLISECONDS) return;
    this.lastLine = now;
    const { step, time, dt, cfl, stepsLeft, secondsLeft } = progress;
    const left = secondsLeft === undefined ? "" : `  ${briefDuration(secondsLeft)} left`;
    const text = `${this.label}step ${step}  t ${brief(time)}  dt ${brief(dt, 3)}  cfl ${cfl.toFixed(2)}${left}`;
    if (!hasBar) {
      log("info", text, { step, simulatedTime: time, dt, cfl });
      return;
    }
    if (!this.bar) {
      this.bar = new SingleBar({
        format: "[{bar}] {percentage}%  {text}",
        barsize: 16,
        stream: process.stdout,
        clearOnComplete: true,
        linewrap: true,
        fps: 4,
      });
      this.bar.start(step + stepsLeft, step, { text });
    }
    this.bar.setTotal(step + stepsLeft);
    this.bar.update(step, { text });
  }

  onNotice(level: "info" | "warning", message: string): void {
    this.close();
    log(level, message);
  }

  /** Takes the bar off the screen. The next step brings it back. */
  close(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

/** Rows as text, with each column as wide as its longest cell. */
export function tabulate(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
