import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { InputError, StorageError } from "../../src/errors.js";
import { FolderLock } from "../../src/output/folder/folder-lock.js";
import { LOCK, ownHolders } from "../../src/output/folder/lock-holder.js";
import { ownIdentity } from "../../src/output/folder/process-identity.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { Scratch } from "../../src/output/folder/scratch.js";
import { SeriesFile } from "../../src/output/series/series-file.js";
import { readSummary, writeSummary } from "../../src/output/summary.js";
import { openFolder, put, SUMMARY, temporaryFolder } from "./support.js";

/** Makes each look at the clock take a second, so that no test sits out a holder's silence. */
function hurry(): void {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
}

function runningUnder(holder: object, secondsSinceBeat: number): string {
  const path = temporaryFolder();
  put(path, "summary.json", JSON.stringify({ ...SUMMARY, formatVersion: 1 }));
  put(path, `${LOCK}/holder.json`, JSON.stringify({ ...ownIdentity(), ...holder }));
  const beat = new Date(Date.now() - 1000 * secondsSinceBeat);
  utimesSync(`${path}/${LOCK}/holder.json`, beat, beat);
  return path;
}

test("a busy folder is still an InputError, with an exit status that a Job retries", () => {
  const { path } = openFolder();
  const open = () => RunFolder.open(path, "resume");
  expect(open).toThrow(InputError);
  expect(open).toThrow(expect.objectContaining({ name: "InputError", exitStatus: 4 }));
});

test.for([
  ["on another host, with a fresh beat", { host: "elsewhere" }, 0, "running"],
  ["on another host, and silent", { host: "elsewhere" }, 60, "failed"],
  ["silent on a host whose clock is ahead", { host: "elsewhere" }, -3600, "failed"],
  ["silent, with a pid that may be another's", { startTime: "" }, 60, "failed"],
] as const)("a reader judges a holder that is %s", ([, holder, age, status]) => {
  const path = runningUnder(holder, age);
  hurry();
  expect(readSummary(path).status).toBe(status);
  expect(readdirSync(`${path}/${LOCK}`)).toEqual(["holder.json"]);
});

test("a run is running while its folder is held", () => {
  const folder = openFolder();
  writeSummary(folder, SUMMARY);
  expect(readSummary(folder.path)).toEqual({ ...SUMMARY, formatVersion: 1 });
});

test("a pid that cannot be told from a later process does not lock a folder for good", () => {
  const lock = FolderLock.acquire(runningUnder({ startTime: "" }, 0), 50);
  expect([lock.isHeld, lock.mayHaveRival]).toEqual([true, true]);
  lock.release();
});

test("a holder that freezes in the middle of its rows does not write into its successor's series", () => {
  const frozen = openFolder();
  const series = new SeriesFile(frozen, "flow.csv", ["step", "by"]);
  series.append([[0, "first"]]);
  function* rows() {
    const [name] = readdirSync(frozen.file(LOCK));
    ownHolders.delete(name);
    put(frozen.path, `${LOCK}/${name}`, JSON.stringify({ ...ownIdentity(), host: "elsewhere" }));
    hurry();
    const successor = new SeriesFile(openFolder(frozen.path, "resume"), "flow.csv", ["step", "by"]);
    successor.append([[1, "second"]]);
    successor.close();
    yield [1, "the frozen one"];
  }
  series.append(rows());
  expect(() => series.append([[2, "first"]])).toThrow(StorageError);
  series.close();
  expect(readFileSync(frozen.file("flow.csv"), "utf8")).toBe("step,by\n0,first\n1,second\n");
});

test("a file whose folder is lost just before the rename is not put in place", () => {
  const path = temporaryFolder();
  put(path, "summary.json", "the successor's");
  const scratch = new Scratch(path, () => new Scratch(path).reset());
  scratch.reset();
  expect(() => scratch.write(`${path}/summary.json`, "the frozen one's")).toThrow(StorageError);
  expect(readFileSync(`${path}/summary.json`, "utf8")).toBe("the successor's");
});
