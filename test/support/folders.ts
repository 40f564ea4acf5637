import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { readSeries } from "../../src/output/series/read-series.js";

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "silt-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes a case into a fresh folder, and names a run folder beside it. */
export function caseOnDisk(document) {
  const folder = scratchFolder();
  const path = join(folder, "case.yaml");
  writeFileSync(path, typeof document === "string" ? document : JSON.stringify(document));
  return { folder, path, out: join(folder, "out") };
}

/** Everything that two equal runs must share to the byte. */
export function fingerprint(out) {
  const files = readdirSync(out).filter((name) => name.endsWith(".csv") || name.endsWith(".pvd"));
  return {
    stateHash: JSON.parse(readFileSync(join(out, "summary.json"), "utf8")).stateHash,
    ...Object.fromEntries(files.map((name) => [name, readFileSync(join(out, name), "utf8")])),
  };
}

/** An array of a VTK file. */
export function arrayIn(path, name) {
  const bytes = readFileSync(path);
  const start = bytes.indexOf("_", bytes.indexOf("<AppendedData")) + 1;
  const offset =
    start + Number(new RegExp(`Name="${name}"[^>]*offset="(\\d+)"`).exec(bytes.toString("latin1", 0, start))[1]);
  const data = bytes.subarray(offset + 8, offset + 8 + Number(bytes.readBigUInt64LE(offset)));
  return [...new Float64Array(Uint8Array.from(data).buffer)];
}

export const lastStepIn = (out) => readSeries(join(out, "flow.csv")).step.at(-1);
