import { createHash } from "node:crypto";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ClusterError, InputError, StorageError } from "../../src/errors.js";
import { hashSections, type Section } from "../../src/output/checkpoint/state-hash.js";
import { CheckpointStore } from "../../src/output/checkpoint/store.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import { chunksOf, contentsOf, openFolder } from "../output/support.js";

const VELOCITY = [0.1, -0, 5e-324, Number.POSITIVE_INFINITY, Math.PI, -7, 1e300];
const FORCES = [1, 2, 3];
const HEADER = { name: "Stokes’ sphere", dt: 0.1 + 0.2, limits: [-0, Number.NEGATIVE_INFINITY, Number.NaN, null] };

function sections(chunkSize = 3): Section[] {
  return Object.entries({ velocity: VELOCITY, none: [], forces: FORCES }).map(([name, values]) => ({
    name,
    length: values.length,
    chunks: chunksOf(values, chunkSize),
  }));
}

async function storeWith(...steps: number[]): Promise<{ folder: RunFolder; store: CheckpointStore<typeof HEADER> }> {
  const folder = openFolder();
  const store = new CheckpointStore<typeof HEADER>(folder);
  for (const step of steps) await store.write(step, HEADER, sections());
  return { folder, store };
}

async function newestOf(store: CheckpointStore<typeof HEADER>): Promise<{ step?: number; reports: string[] }> {
  const reports: string[] = [];
  const checkpoint = await store.openNewest((message) => reports.push(message));
  await checkpoint?.close();
  return { step: checkpoint?.step, reports };
}

function sha256(...parts: Uint8Array[]): Buffer {
  return createHash("sha256").update(Buffer.concat(parts)).digest();
}

/** The checksum worked out from the documented layout alone. */
function checksumOf(file: Buffer): Buffer {
  const sectionsStart = 16 + file.readUInt32LE(12);
  return sha256(file.subarray(0, sectionsStart), sha256(file.subarray(sectionsStart, -32)));
}

test("a checkpoint reads back bit for bit, in any range", async () => {
  const { store } = await storeWith(9, 40);
  const checkpoint = await store.openNewest(expect.unreachable);
  if (checkpoint === undefined) return expect.unreachable();
  expect(checkpoint).toMatchObject({ step: 40, header: HEADER });
  expect(["velocity", "none", "absent"].map(checkpoint.lengthOf)).toEqual([7, 0, undefined]);
  const [velocity, forces] = await Promise.all([checkpoint.read("velocity", 0, 7), checkpoint.read("forces", 1, 2)]);
  expect([...velocity, ...forces]).toEqual([...VELOCITY, 2, 3]);
  expect(forces.buffer.byteLength).toBe(16);
  await expect(checkpoint.read("velocity", 5, 3)).rejects.toThrow(RangeError);
  await expect(checkpoint.read("absent", 0, 1)).rejects.toThrow(RangeError);
  await checkpoint.close();
});

test("the file has the documented layout", async () => {
  const { folder } = await storeWith(40);
  const file = readFileSync(folder.file("checkpoints/step-000000040.silt"));
  const sectionsStart = 16 + file.readUInt32LE(12);
  expect([file.toString("latin1", 0, 8), file.readUInt32LE(8), sectionsStart % 8]).toEqual(["SILTCKPT", 1, 0]);
  expect(JSON.parse(file.toString("utf8", 16, sectionsStart)).sections[2]).toEqual({ name: "forces", length: 3 });
  expect(file.readDoubleLE(sectionsStart + 8 * 4)).toBe(Math.PI);
  expect(file.subarray(-32)).toEqual(checksumOf(file));
});

test("the state hash is that of the sections' bytes, whatever the chunks", async () => {
  const { store } = await storeWith();
  const expected = sha256(Buffer.from(Float64Array.of(...VELOCITY, ...FORCES).buffer)).toString("hex");
  for (const chunkSize of [1, 2, 100]) {
    expect(await hashSections(sections(chunkSize))).toBe(expected);
    expect(await store.write(chunkSize, HEADER, sections(chunkSize))).toBe(expected);
  }
});

test("any truncation, flipped bit or added byte is reported, and the checkpoint before is used", async () => {
  const { folder, store } = await storeWith(10, 20);
  const path = folder.file("checkpoints/step-000000020.silt");
  const sound = readFileSync(path);
  const position = fc.oneof(fc.nat(15), fc.nat(sound.length - 1));
  const damage = fc.oneof(
    position.map((length) => sound.subarray(0, length)),
    fc.tuple(position, fc.nat(7)).map(([at, bit]) => sound.map((byte, index) => byte ^ (Number(index === at) << bit))),
    position.map((at) => Buffer.concat([sound.subarray(0, at), Buffer.of(0), sound.subarray(at)])),
  );
  const property = fc.asyncProperty(damage, async (bytes) => {
    writeFileSync(path, bytes);
    const reports = [expect.stringMatching(/step-000000020\.silt is damaged: it/)];
    expect(await newestOf(store)).toEqual({ step: 10, reports });
  });
  await fc.assert(property, { seed: 3, numRuns: 200 });
});

test("a section larger than the block in which it is verified is checked to its end", async () => {
  const { folder, store } = await storeWith(10);
  const values = new Float64Array(600_000).map((_, index) => index);
  await store.write(20, HEADER, [{ name: "large", length: values.length, chunks: chunksOf(values, 100_000) }]);
  expect((await newestOf(store)).step).toBe(20);
  const path = folder.file("checkpoints/step-000000020.silt");
  const file = readFileSync(path);
  file[file.length - 33] ^= 1;
  writeFileSync(path, file);
  expect((await newestOf(store)).step).toBe(10);
});

test("no checkpoint is no error, but only damaged ones is", async () => {
  const { folder, store } = await storeWith();
  expect(await newestOf(store)).toEqual({ step: undefined, reports: [] });
  await store.write(10, HEADER, sections());
  truncateSync(folder.file("checkpoints/step-000000010.silt"), 100);
  await expect(newestOf(store)).rejects.toThrow(StorageError);
  await expect(newestOf(store)).rejects.toThrow(/step-000000010\.silt.*--overwrite/);
});

test("a sound file of a later version is refused, not passed over", async () => {
  const { folder, store } = await storeWith(10, 20);
  const path = folder.file("checkpoints/step-000000020.silt");
  const file = readFileSync(path);
  file.writeUInt32LE(2, 8);
  writeFileSync(path, Buffer.concat([file.subarray(0, -32), checksumOf(file)]));
  await expect(newestOf(store)).rejects.toThrow(InputError);
});

test("damaged checkpoints stay put until set aside, and never count towards keep", async () => {
  const { folder, store } = await storeWith(10);
  for (const _time of ["first", "second"]) {
    await store.write(20, HEADER, sections());
    truncateSync(folder.file("checkpoints/step-000000020.silt"), 100);
    const before = contentsOf(folder.path);
    await newestOf(store);
    store.prune(1);
    expect(contentsOf(folder.path)).toEqual(before);
    store.setAsideDamaged();
  }
  expect(readdirSync(folder.file("checkpoints"))).toEqual(["step-000000010.silt"]);
  expect(readdirSync(folder.file("damaged-checkpoints"))).toEqual(["step-000000020.silt", "step-000000020.silt.2"]);
});

test("pruning keeps the newest and the protected one", async () => {
  const { folder, store } = await storeWith(5, 10, 999_999_999, 1_000_000_000);
  store.prune(1, 10);
  expect(readdirSync(folder.file("checkpoints"))).toEqual(["step-000000010.silt", "step-1000000000.silt"]);
});

test("a source that fails passes its own error on, and replaces nothing", async () => {
  const { folder, store } = await storeWith(10);
  const before = contentsOf(folder.path);
  async function* lostBlock(): AsyncGenerator<Float64Array> {
    yield Float64Array.of(1);
    throw new ClusterError("A worker was lost.");
  }
  await expect(store.write(10, HEADER, [{ name: "u", length: 2, chunks: lostBlock() }])).rejects.toThrow(ClusterError);
  await expect(store.write(20, HEADER, [{ name: "u", length: 2, chunks: chunksOf([1]) }])).rejects.toThrow(
    "1 of the 2",
  );
  expect(contentsOf(folder.path)).toEqual(before);
});
