import { createHash } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { chunksOf, inTurns } from "../../services/recorder/chunks.js";
import { ThreadHasher } from "../../services/recorder/hasher.js";
import { AHEAD_LENGTH, runAhead } from "../../services/recorder/run-ahead.js";
import { Layout } from "../../src/grid/layout.js";
import { hashSections } from "../../src/output/checkpoint/state-hash.js";
import { Snapshots } from "../../src/output/vtk/snapshots.js";
import { arrayIn } from "../support/folders.js";
import { openFolder, chunksOf as streamOf } from "./support.js";

test("a large snapshot keeps all slabs at work, within the bound on memory, and covers the field once", async () => {
  const layout = new Layout({ dimension: 3, cells: [256, 256, 256] }, [1, 1, 8], [20, 50, 80, 110, 150, 190, 220]);
  const chunks = inTurns(chunksOf(layout, (cells) => cells, 3));
  const [open, busy] = [new Set(), []];
  const tasks = chunks.map((chunk) => ({ length: chunk.length, run: async () => open.add(chunk) && chunk }));
  for await (const chunk of runAhead(tasks)) {
    expect(chunk).toBe(chunks[busy.length]);
    expect([...open].reduce((sum, { length }) => sum + length, 0)).toBeLessThanOrEqual(AHEAD_LENGTH);
    busy.push(new Set([...open].map(({ parts }) => parts[0].block)).size);
    open.delete(chunk);
  }
  expect(busy.slice(0, chunks.length / 2)).toEqual(new Array(chunks.length / 2).fill(8));
  const sorted = chunks.toSorted((first, second) => first.offset - second.offset);
  const ends = sorted.map(({ offset, length }) => offset + length);
  expect([0, ...ends]).toEqual([...sorted.map(({ offset }) => offset), 3 * 256 ** 3]);
});

test("chunks that come in any order land in their places", async () => {
  const folder = openFolder();
  const snapshots = new Snapshots(folder, { dimension: 2, cells: [2, 3, 1], origin: [0, 0, 0], spacing: 1 });
  async function* shuffled(first) {
    for (const offset of [2, 4, 0]) yield { offset, values: Float64Array.of(first + offset, first + offset + 1) };
  }
  const arrays = [0, 10].map((first) => ({ name: `from${first}`, components: 1, chunks: shuffled(first) }));
  await snapshots.writeFields(0, 0, arrays);
  expect(arrays.map(({ name }) => arrayIn(folder.file("fields/step-000000000.vti"), name))).toEqual([
    [0, 1, 2, 3, 4, 5],
    [10, 11, 12, 13, 14, 15],
  ]);
});

test("a thread gives the same hash, from a source that reuses its buffer", async () => {
  const hasher = new ThreadHasher();
  onTestFinished(() => hasher.close());
  const values = new Float64Array(1_500_001).map((_, index) => index);
  const sections = [{ name: "u", length: values.length, chunks: streamOf(values, 400_000) }];
  expect(await hashSections(sections, hasher)).toBe(createHash("sha256").update(values).digest("hex"));
});
