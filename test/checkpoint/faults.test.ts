import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CheckpointStore } from "../../src/output/checkpoint/store.js";
import { readSeries } from "../../src/output/series/read-series.js";
import { readSummary } from "../../src/output/summary.js";
import { compileFileLayer, openFolder, SUMMARY, startChild, temporaryFolder } from "../output/support.js";

function runWithOneCheckpoint(path: string): string {
  return `
    const folder = RunFolder.open(${JSON.stringify(path)}, "new");
    const store = new CheckpointStore(folder);
    const zeros = (length) => [{ name: "u", length, chunks: [new Float64Array(length)] }];
    await store.write(10, {}, zeros(4));`;
}

async function expectOnlyFirstCheckpoint(path: string): Promise<void> {
  const folder = openFolder(path, "resume");
  expect(readdirSync(folder.file("checkpoints"))).toEqual(["step-000000010.silt"]);
  expect(readdirSync(folder.file(".scratch"))).toEqual(["silt-reserve"]);
  const checkpoint = await new CheckpointStore(folder).openNewest(expect.unreachable);
  expect(checkpoint?.step).toBe(10);
  await checkpoint?.close();
}

test("kill -9 in the middle of a checkpoint leaves the one before, and no part of the new one", async () => {
  const path = temporaryFolder();
  const script = `${runWithOneCheckpoint(path)}
    async function* stalled() {
      yield new Float64Array(1000);
      console.log("half written");
      await new Promise(() => setInterval(() => {}, 1000));
    }
    await store.write(20, {}, [{ name: "u", length: 2000, chunks: stalled() }]);`;
  const child = startChild(await compileFileLayer(), script);
  expect(await child.nextLine()).toBe("half written");
  await child.kill();
  expect(readdirSync(join(path, ".scratch"))).toHaveLength(2);
  await expectOnlyFirstCheckpoint(path);
});

test("writes that the system cuts short are reported, and leave every file whole", async () => {
  const path = temporaryFolder();
  const script = `${runWithOneCheckpoint(path)}
    const report = (error) => console.log(error.name, error.message);
    await store.write(20, {}, zeros(10000)).catch(report);
    const series = new SeriesFile(folder, "flow.csv", ["step", "value"]);
    series.append([[0, 1]]);
    try {
      series.append([[1, "7".repeat(20000)]]);
    } catch (error) {
      report(error);
    }
    writeSummary(folder, ${JSON.stringify({ ...SUMMARY, status: "failed" })});
    folder.close();
    console.log("closed");`;
  const child = startChild(await compileFileLayer(), script, 'ulimit -f 8; exec "$@"');
  expect(await child.nextLine()).toMatch(/^StorageError .*step-000000020\.silt: the file is larger.*ulimit -f/);
  expect(await child.nextLine()).toMatch(/^StorageError .*flow\.csv: the file is larger/);
  expect(await child.nextLine()).toBe("closed");
  expect(readSeries(join(path, "flow.csv"))).toEqual({ step: [0], value: [1] });
  expect(readSummary(path).status).toBe("failed");
  await expectOnlyFirstCheckpoint(path);
});
