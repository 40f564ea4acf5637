// How a run stands, from its folder alone.
import { statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Status } from "../network/control/generated/silt/v1/control.js";
import { isFolder } from "../output/folder/files.js";
import { hasLiveHolder, LOCK } from "../output/folder/lock-holder.js";
import { CHECKPOINT_FILES, stepsOnDisk } from "../output/folder/step-files.js";
import { readSummary, SUMMARY, type Summary } from "../output/summary.js";
import { readSetup } from "../report/read-setup.js";
import { RunFiles } from "../report/run-files.js";
import { sampleSteps } from "../report/series-sample.js";

/** The control API's fields as far as a folder knows them, and the summary's own. */
export type FolderStatus = Pick<Status, "name" | "state"> & Partial<Status & Summary>;

function changedAt(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** A live process has taken the folder and written no summary yet, as when it waits for workers. */
function isStarting(folder: string): boolean {
  return changedAt(join(folder, LOCK)) > changedAt(join(folder, SUMMARY)) && hasLiveHolder(folder);
}

export function folderStatus(folder: string): FolderStatus {
  const checkpointStep = stepsOnDisk(folder, CHECKPOINT_FILES).at(-1);
  if (isFolder(folder) && isStarting(folder))
    return { name: basename(resolve(folder)), state: "waiting", checkpointStep };
  const files = new RunFiles(folder);
  const summary = readSummary(folder);
  const latest = (series: string, column: string): number | undefined =>
    sampleSteps(files, series, [1])[0]?.column(column)[0];
  return {
    name: readSetup(files).name,
    state: summary.status,
    step: summary.steps,
    dt: latest("flow", "dt"),
    cfl: latest("flow", "cfl"),
    contacts: latest("suspension", "contacts"),
    checkpointStep,
    ...summary,
  };
}

/** The status every second, until the run has ended or died. */
export async function* watchFolder(folder: string): AsyncGenerator<FolderStatus> {
  for (; ; await sleep(1000)) {
    const status = folderStatus(folder);
    yield status;
    if (status.state !== "running" && status.state !== "waiting") return;
  }
}
