// Moments that are too brief for a few dozen seeds to find.
import { expect, test } from "vitest";
import { ownHolders } from "../../src/output/folder/lock-holder.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { SeriesFile } from "../../src/output/series/series-file.js";
import { OUT } from "./cluster.js";
import { Disk } from "./disk.js";
import { onSimulatedMachine } from "./machine.js";
import { Process, Scheduler } from "./scheduler.js";

function begin(mode) {
  const folder = RunFolder.open(OUT, mode);
  folder.writeCase({ text: "case", attachments: [] });
  const series = new SeriesFile(folder, "flow.csv", ["step", "time"]);
  series.cutFrom(0);
  series.append([[0, 0.5]]);
  folder.writeAtomically("summary.json", "{}");
  return folder;
}

/** Returns whether the first run got to its end before the cut. */
async function cutPowerAt(change, seed) {
  const scheduler = new Scheduler(`${change} ${seed}`);
  const disk = new Disk(scheduler);
  const cut = () => {
    scheduler.current.isDead = true;
    disk.losePower();
  };
  return onSimulatedMachine(scheduler, disk, async () => {
    scheduler.onCount = () => scheduler.counts["a change on disk"] === change && cut();
    try {
      begin("new");
    } catch (error) {
      if (!scheduler.current.isDead) throw error;
    }
    const hasEnded = !scheduler.current.isDead;
    if (hasEnded) cut();
    if (hasEnded) expect(disk.find(`${OUT}/summary.json`)?.bytes.toString()).toBe("{}");
    ownHolders.clear();
    Object.assign(scheduler, { current: new Process("next"), onCount: undefined });
    begin("resume").close();
    expect(disk.find(`${OUT}/flow.csv`).bytes.toString()).toBe("step,time\n0,0.5\n");
    return hasEnded;
  });
}

test("a new folder can be resumed after a power cut at any of its first changes, and keeps what was synced", async () => {
  for (let seed = 0; seed < 12; seed++) {
    let change = 1;
    while (!(await cutPowerAt(change, seed))) change++;
    expect(change).toBeGreaterThan(20);
  }
});
