import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError, StorageError } from "../../src/errors.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { storageFailure } from "../../src/output/folder/storage-failure.js";
import { readSummary, storedSummary, writeSummary } from "../../src/output/summary.js";
import { contentsOf, openFolder, put, SUMMARY, temporaryFolder } from "./support.js";

function earlierRun(): string {
  const folder = openFolder(join(temporaryFolder(), "runs", "example"));
  folder.writeCase({ text: "name: example\n", attachments: [{ path: "inputs/bed.csv", bytes: Buffer.from("x,y") }] });
  writeSummary(folder, SUMMARY);
  folder.close();
  return folder.path;
}

describe("a run folder", () => {
  test("holds the case, its tables and the summary, and no lock or scratch once closed", () => {
    const path = earlierRun();
    expect(readdirSync(path).sort()).toEqual([".silt-run", "case.yaml", "inputs", "summary.json"]);
    expect(contentsOf(path)).toMatchObject({ "case.yaml": "name: example\n", "inputs/bed.csv": "x,y" });
    expect(storedSummary(path)).toEqual({ ...SUMMARY, formatVersion: 1 });
    const died = { status: "failed", error: expect.stringMatching(/process is gone.*--resume/) };
    expect(readSummary(path)).toEqual({ ...SUMMARY, ...died, formatVersion: 1 });
    expect(readSummary(join(path, "summary.json"))).toEqual(readSummary(path));
  });

  test("is refused as new once it holds a run, and unchanged by that or by a resume", () => {
    const path = earlierRun();
    const before = contentsOf(path);
    expect(() => RunFolder.open(path, "new")).toThrow(InputError);
    expect(() => RunFolder.open(path, "new")).toThrow(/already holds a run.*--resume.*--overwrite/);
    RunFolder.open(path, "resume").close();
    expect(contentsOf(path)).toEqual(before);
  });

  test.for(["new", "resume", "overwrite"] as const)("leaves a user's own files alone in mode %s", (mode) => {
    for (const name of ["case.yaml", "summary.json", "inputs/bed.csv", "particles.csv", ".scratch/draft.txt"]) {
      const path = temporaryFolder();
      put(path, name);
      const before = contentsOf(path);
      expect(() => RunFolder.open(path, mode)).toThrow(`not a Silt run, but holds ${name.split("/")[0]}`);
      expect(contentsOf(path)).toEqual(before);
    }
  });

  test("loses only Silt's files when overwritten", () => {
    const path = earlierRun();
    const own = ["flow.csv", "events.csv", "report.html", "fields.pvd", "damaged-checkpoints/step-000000002.silt"];
    own.push("fields/step-000000001.vti", "particles/step-000000001.vtp", "checkpoints/step-000000001.silt");
    for (const name of [...own, "notes.txt", "mine.csv", "fields/movie.mp4"]) put(path, name);
    RunFolder.open(path, "overwrite").close();
    const left = Object.keys(contentsOf(path)).sort();
    expect(left).toEqual([".silt-run", "fields", "fields/movie.mp4", "mine.csv", "notes.txt"]);
  });

  test.for([".silt-run", "summary.json"])("is still known as a run without its %s", (name) => {
    const path = earlierRun();
    rmSync(join(path, name));
    expect(() => RunFolder.open(path, "new")).toThrow("already holds a run");
    expect(openFolder(path, "resume").path).toBe(path);
  });

  test("of a later format cannot be resumed, but can be overwritten", () => {
    const path = earlierRun();
    put(path, "summary.json", JSON.stringify({ ...SUMMARY, formatVersion: 2 }));
    expect(() => RunFolder.open(path, "resume")).toThrow(InputError);
    expect(() => readSummary(path)).toThrow(/later Silt.*Upgrade/);
    expect(existsSync(openFolder(path, "overwrite").file("summary.json"))).toBe(false);
  });

  test("drops what a killed run left in scratch", () => {
    const path = earlierRun();
    put(path, ".scratch/silt-half-written");
    expect(readdirSync(openFolder(path, "resume").file(".scratch"))).toEqual(["silt-reserve"]);
  });

  test("writes nothing outside itself, or once closed", () => {
    const folder = openFolder();
    expect(() => folder.writeAtomically("inputs/../../escaped", "")).toThrow("outside the run folder");
    folder.close();
    expect(() => folder.writeAtomically("late", "")).toThrow("closed");
  });

  test("records a failure from its reserve when no new file can be made", () => {
    const folder = openFolder();
    writeSummary(folder, SUMMARY);
    folder.writeAtomically = () => {
      throw new StorageError("the disk is full");
    };
    expect(() => writeSummary(folder, SUMMARY)).toThrow("the disk is full");
    writeSummary(folder, { ...SUMMARY, status: "failed", error: "the disk is full" });
    expect(JSON.parse(readFileSync(folder.file("summary.json"), "utf8"))).toMatchObject({ status: "failed" });
  });
});

describe("a storage failure", () => {
  test("names a file that is in the folder's way", () => {
    const path = temporaryFolder();
    put(path, "taken");
    expect(() => RunFolder.open(join(path, "taken"), "new")).toThrow(StorageError);
    expect(() => RunFolder.open(join(path, "taken"), "new")).toThrow(/taken: a file is where a folder should be/);
  });

  test.for([
    ["ENOSPC", /the disk is full.*Free some space/],
    ["EDQUOT", /the disk is full.*quota/],
    ["EACCES", /permission is denied.*--out/],
    ["EROFS", /read-only.*--out/],
    ["EIO", /as the system put it.*Check the disk/],
  ] as const)("explains %s", ([code, explanation]) => {
    const failure = storageFailure("write", "flow.csv", Object.assign(new Error("as the system put it"), { code }));
    expect(failure).toBeInstanceOf(StorageError);
    expect(failure.message).toMatch(/^Cannot write flow.csv: /);
    expect(failure.message).toMatch(explanation);
  });
});
