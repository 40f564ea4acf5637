import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError, StorageError } from "../../src/errors.js";
import { FolderLock } from "../../src/output/folder/folder-lock.js";
import { LOCK } from "../../src/output/folder/lock-holder.js";
import { ownIdentity } from "../../src/output/folder/process-identity.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { compileFileLayer, openFolder, put, startChild, temporaryFolder } from "./support.js";

const hasProc = existsSync("/proc/self/stat");

function holdScript(path: string): string {
  return `
    RunFolder.open(${JSON.stringify(path)}, "new").writeCase({ text: "name: held", attachments: [] });
    console.log(process.pid);
    setInterval(() => {}, 1000);`;
}

function holderFileOf(path: string): string {
  return join(LOCK, readdirSync(join(path, LOCK))[0]);
}

test.for(["new", "resume", "overwrite"] as const)("a folder that this process holds is refused in mode %s", (mode) => {
  const folder = openFolder();
  expect(() => RunFolder.open(folder.path, mode)).toThrow(InputError);
  expect(() => RunFolder.open(folder.path, mode)).toThrow(`pid ${process.pid} on host ${hostname()}`);
  folder.writeAtomically("still-mine", "");
  expect(existsSync(folder.file(".scratch/silt-reserve"))).toBe(true);
});

test("another process's folder is refused while it lives, and resumable after kill -9", async () => {
  const path = temporaryFolder();
  const child = startChild(await compileFileLayer(), holdScript(path));
  const pid = await child.nextLine();
  expect(() => RunFolder.open(path, "overwrite")).toThrow(`pid ${pid} on host`);
  await child.kill();
  expect(readFileSync(openFolder(path, "resume").file("case.yaml"), "utf8")).toBe("name: held");
});

test.runIf(hasProc)("a killed holder that nobody has waited for counts as dead", async () => {
  const path = temporaryFolder();
  const child = startChild(await compileFileLayer(), holdScript(path));
  const pid = await child.nextLine();
  // Node.js collects a child only on a later turn of the event loop.
  child.process.kill("SIGKILL");
  openFolder(path, "resume");
  expect(readFileSync(`/proc/${pid}/stat`, "utf8")).toMatch(/\) Z /);
});

test.runIf(hasProc)("a holder whose pid now belongs to another process counts as dead", () => {
  const path = temporaryFolder();
  put(path, `${LOCK}/holder.json`, JSON.stringify({ ...ownIdentity(), startTime: "1" }));
  expect(readdirSync(openFolder(path).file(LOCK))).not.toContain("holder.json");
});

test("a lock that a power cut left empty is taken over", () => {
  const path = temporaryFolder();
  put(path, `${LOCK}/holder.json`, "");
  expect(readdirSync(openFolder(path).file(LOCK))).not.toContain("holder.json");
});

test("a holder on another host is live while its heart beats, and dead once it stops", async () => {
  const path = temporaryFolder();
  const child = startChild(await compileFileLayer(), holdScript(path));
  await child.nextLine();
  put(path, holderFileOf(path), JSON.stringify({ ...ownIdentity(), host: "elsewhere", pid: 7 }));
  expect(() => FolderLock.acquire(path, 60_000)).toThrow("pid 7 on host elsewhere");
  await child.kill();
  const lock = FolderLock.acquire(path, 50);
  expect(lock.isHeld).toBe(true);
  lock.release();
});

test("a holder that was taken for dead stops writing, and leaves its successor's files alone", () => {
  const ousted = openFolder();
  rmSync(ousted.file(holderFileOf(ousted.path)));
  const successor = openFolder(ousted.path, "resume");
  expect(() => ousted.writeAtomically("case.yaml", "ousted")).toThrow(StorageError);
  ousted.close();
  successor.writeAtomically("case.yaml", "successor");
  expect(readFileSync(successor.file("case.yaml"), "utf8")).toBe("successor");
});

test("exactly one of several starters takes over a dead run's lock", async () => {
  const compiled = await compileFileLayer();
  const script = `
    import { createInterface } from "node:readline";
    console.log("ready");
    for await (const path of createInterface({ input: process.stdin })) {
      try {
        RunFolder.open(path, "resume");
        console.log("won");
      } catch (error) {
        console.log(error.name);
      }
    }`;
  const starters = [0, 1, 2].map(() => startChild(compiled, script));
  await Promise.all(starters.map((starter) => starter.nextLine()));
  for (let round = 0; round < 20; round++) {
    const path = temporaryFolder();
    put(path, `${LOCK}/holder.json`, "");
    for (const starter of starters) starter.process.stdin.write(`${path}\n`);
    const outcomes = await Promise.all(starters.map((starter) => starter.nextLine()));
    expect(outcomes.sort()).toEqual(["InputError", "InputError", "won"]);
  }
});
