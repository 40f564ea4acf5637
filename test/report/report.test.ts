import { randomFillSync } from "node:crypto";
import { appendFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FRAME_FILES, stepFileName } from "../../src/output/folder/step-files.js";
import { encodeFrame, frameFile } from "../../src/output/frames/frame-encoding.js";
import { line } from "../../src/report/lines.js";
import { writeReport } from "../../src/report/report.js";
import { crowd3d, stream2d } from "../support/cases.js";
import { silt } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { rowsOf, simulate } from "../support/simulate.js";
import { chartIn, dataOf, tinyVortex } from "./support.js";

test("a few particles are plotted with the values of particles.csv, the one that left included", async () => {
  const { out, table } = await simulate(stream2d);
  appendFileSync(join(out, "particles.csv"), "41,9,0,1.5");
  const data = dataOf(writeReport(out));
  const { lines } = chartIn(data, "Velocity, vx");
  for (const id of [0, 1]) {
    expect(lines[id].y).toEqual(rowsOf(table("particles"), id).vx.map((value) => Number(value.toPrecision(7))));
  }
  expect(lines[0].x.length).toBeLessThan(lines[1].x.length);
  expect(data.sections[1].notes[0]).toContain("Removed at an outflow: 1");
  expect(data.sections[0].tables[1].rows).toContainEqual(["Density ratio", "0.8 to 2"]);
  expect(readdirSync(out)).not.toContain(".scratch");
});

test("a folder with neither frames, set-up nor timing still gives a report of its last particles", async () => {
  const { out } = await simulate(crowd3d, { set: ["time.steps=0"] });
  for (const name of ["frames", "setup.json", "timing.json"]) rmSync(join(out, name), { recursive: true });
  const data = dataOf(writeReport(out));
  expect(data.film.domain.periodic).toEqual([true, true, false]);
  expect(data.film.frames.map(({ header }) => header.particles.stored)).toEqual([21]);
  expect(chartIn(data, "Solid fraction")).toMatchObject({ xLabel: "z", lines: [{ label: "t = 0" }] });
});

test("10,000 particles, a million steps and frames of pure noise fit in 20 MB", async () => {
  const { out, definition } = await simulate(crowd3d, { set: ["time.steps=0"] });
  const noise = (length) => Float64Array.from(randomFillSync(new Uint16Array(length)), (value) => value / 65536);
  const plane = { axes: [0, 2], normal: 1, layer: 0, stride: 2, width: 256, height: 256 };
  const particles = Array.from(noise(10_000), (share) => ({
    position: [3 * Math.random(), 3 * Math.random(), 4 * share],
    radius: Math.random(),
    speed: Math.random(),
  }));
  const slice = { plane, fields: { speed: noise(256 * 256), vorticity: noise(256 * 256), pressure: noise(256 * 256) } };
  const { header, body } = encodeFrame({ step: 0, time: 0, box: definition.domain, slice, particles, present: 10_000 });
  for (let step = 0; step <= 1e6; step += 12_500) {
    writeFileSync(
      join(out, stepFileName(FRAME_FILES, step)),
      frameFile({ header: { ...header, step, time: step }, body }),
    );
  }
  const rows = particles.map(({ speed }, id) => `STEP,STEP,${id}${`,${speed}`.repeat(20)}\n`).join("");
  for (const step of [250_000, 500_000, 1e6]) appendFileSync(join(out, "particles.csv"), rows.replaceAll("STEP", step));
  const tail = `,${Math.PI}`.repeat(7);
  appendFileSync(
    join(out, "flow.csv"),
    Array.from({ length: 1e5 }, (_, row) => `${10 * row + 10},${10 * row + 10}${tail}\n`).join(""),
  );

  const path = writeReport(out);
  expect(statSync(path).size).toBeLessThan(20e6);
  const data = dataOf(path);
  const { frames } = data.film;
  expect(frames.length).toBeGreaterThan(24);
  expect([frames[0].header.step, frames.at(-1).header.step]).toEqual([0, 1e6]);
  expect(chartIn(data, "Velocities at t = 1000000").lines).toHaveLength(3);
  const [{ x }] = chartIn(data, "Courant number").lines;
  expect([x[0], x.at(-1)]).toEqual([0, 1e6]);
});

test("a thinned line keeps a spike of one sample", () => {
  const times = [...Array(50_000).keys()];
  const { x, y } = line(
    "",
    times,
    times.map((time) => (time === 31_234 ? 9 : Math.sin(time))),
  );
  expect(x.length).toBeLessThan(1000);
  expect(x[y.indexOf(9)]).toBe(31_234);
});

test("silt report writes the page, and refuses a folder that is no run", async () => {
  const { out } = await simulate(tinyVortex);
  const [written, refused] = await Promise.all([silt(["report", out]), silt(["report", scratchFolder()])]);
  expect(written.status).toBe(0);
  expect(dataOf(join(out, "report.html")).status.text).toBe("finished");
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining("is not a Silt run") });
});
