import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Domain } from "../../src/grid/domain.js";
import { Snapshots } from "../../src/output/vtk/snapshots.js";
import { chunksOf, contentsOf, openFolder, put } from "./support.js";

const SOLID: Domain = {
  dimension: 3,
  cells: [4, 3, 2],
  origin: [-1, 0, 0.5],
  size: [1, 0.75, 0.5],
  spacing: 0.25,
  periodic: [false, false, false],
};
const FLAT: Domain = { ...SOLID, dimension: 2, cells: [4, 3, 1], origin: [-1, 0, 0], size: [1, 0.75, 0] };

function ramp(length: number): number[] {
  return Array.from({ length }, (_, index) => index / 3 - 1);
}

/** Follows each array's offset and size, as a VTK reader does. */
function readVtk(path: string): { xml: string; arrays: Record<string, number[]> } {
  const bytes = readFileSync(path);
  const start = bytes.indexOf("_", bytes.indexOf("<AppendedData")) + 1;
  const xml = bytes.toString("utf8", 0, start);
  const arrays: Record<string, number[]> = {};
  let end = start;
  for (const [, type, name, offset] of xml.matchAll(/<DataArray type="(\w+)" Name="(\w+)"[^>]* offset="(\d+)"/g)) {
    const first = start + Number(offset) + 8;
    end = first + Number(bytes.readBigUInt64LE(first - 8));
    const { buffer } = Uint8Array.from(bytes.subarray(first, end));
    arrays[name] = Array.from(type === "Int32" ? new Int32Array(buffer) : new Float64Array(buffer));
  }
  expect(bytes.toString("utf8", end)).toBe("\n</AppendedData>\n</VTKFile>\n");
  return { xml, arrays };
}

async function writeSteps(snapshots: Snapshots, steps: number[]): Promise<void> {
  for (const step of steps) {
    await snapshots.writeFields(step, step / 3, [{ name: "pressure", components: 1, chunks: chunksOf(ramp(24)) }]);
    await snapshots.writeParticles(step, step / 3, Float64Array.of(1, 2, step), Int32Array.of(0), []);
  }
}

test.for([
  { domain: SOLID, cells: 24, geometry: 'WholeExtent="0 4 0 3 0 2" Origin="-1 0 0.5" Spacing="0.25 0.25 0.25"' },
  { domain: FLAT, cells: 12, geometry: 'WholeExtent="0 4 0 3 0 0" Origin="-1 0 0" Spacing="0.25 0.25 0.25"' },
])("fields are written as an image of $cells cells", async ({ domain, cells, geometry }) => {
  const folder = openFolder();
  await new Snapshots(folder, domain).writeFields(40, 0.5, [
    { name: "velocity", components: 3, chunks: chunksOf(ramp(3 * cells), 7) },
    { name: "pressure", components: 1, chunks: chunksOf(ramp(cells)) },
  ]);
  const { xml, arrays } = readVtk(folder.file("fields/step-000000040.vti"));
  expect(xml).toContain(geometry);
  expect(xml).toContain('Name="velocity" NumberOfComponents="3"');
  expect(arrays).toEqual({ velocity: ramp(3 * cells), pressure: ramp(cells) });
  expect(contentsOf(folder.path)["fields.pvd"]).toContain('timestep="0.5" file="fields/step-000000040.vti"');
});

test.for([0, 2])("%i particles are written as vertices", async (count) => {
  const folder = openFolder();
  const id = [4, 9].slice(0, count);
  await new Snapshots(folder, SOLID).writeParticles(0, 0, Float64Array.from(ramp(3 * count)), Int32Array.from(id), [
    { name: "diameter", components: 1, values: Float64Array.from(ramp(count)) },
  ]);
  const { xml, arrays } = readVtk(folder.file("particles/step-000000000.vtp"));
  expect(xml).toContain(`NumberOfPoints="${count}" NumberOfVerts="${count}"`);
  expect(arrays).toEqual({
    id,
    diameter: ramp(count),
    position: ramp(3 * count),
    connectivity: [0, 1].slice(0, count),
    offsets: [1, 2].slice(0, count),
  });
});

test.for([0, 20])("a run cut back to step %i and continued leaves the files of an unbroken one", async (cut) => {
  const [unbroken, resumed] = [openFolder(), openFolder()];
  const steps = [0, 10, 25];
  await writeSteps(new Snapshots(unbroken, SOLID), steps);
  await writeSteps(new Snapshots(resumed, SOLID), [0, 10, 20, 30]);
  put(resumed.path, "fields/step-000000040.vti", "written, but never listed");
  const snapshots = new Snapshots(resumed, SOLID);
  snapshots.cutFrom(cut);
  await writeSteps(
    snapshots,
    steps.filter((step) => step >= cut),
  );
  const visible = (path: string): [string, string][] =>
    Object.entries(contentsOf(path)).filter(([name]) => !name.startsWith("."));
  expect(visible(resumed.path).sort()).toEqual(visible(unbroken.path).sort());
});

test.for([23, 25])("an array of %i values for 24 cells leaves no file", async (length) => {
  const folder = openFolder();
  const arrays = [{ name: "pressure", components: 1, chunks: chunksOf(ramp(length)) }];
  await expect(new Snapshots(folder, SOLID).writeFields(0, 0, arrays)).rejects.toThrow("the 24 values");
  expect(readdirSync(folder.file("fields"))).toEqual([]);
  expect(readdirSync(folder.file(".scratch"))).toEqual(["silt-reserve"]);
});
