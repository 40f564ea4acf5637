import { appendFileSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { MAX_TABLE_BYTES } from "../../src/case/limits.js";
import { loadCase } from "../../src/case/load.js";
import { readTable } from "../../src/case/table/read.js";
import { simulate } from "../support/simulate.js";
import { cubeWith, refusalOf, writeFiles } from "./support.js";

const HEADER = "step,time,id,x,y,z,vx,vy,vz,wx,wy,wz,qw,qx,qy,qz,fx,fy,fz,tx,ty,tz,diameter\n";
const row = (step, id, position, motion = "1,2,3,4,5,6", diameter = 0.125) =>
  `${step},${step / 10},${id},${position},${motion},1,0,0,0,0,0,0,0,0,0,${diameter}\n`;
/** The height tells the step. */
const stepOf = (step, ids = [0, 1, 2]) =>
  ids.map((id) => row(step, id, [(id + 1) / 4, 0.5, (step + 20) / 100])).join("");
const RUN = HEADER + stepOf(0) + stepOf(10) + stepOf(20);

function load(table, keys = "density: 2", others = {}) {
  return cubeWith(`particles=[{file: '${writeFiles({ "particles.csv": table, ...others })}', ${keys}}]`);
}
const heightsOf = (loaded) => loaded.case.particles.map(({ position }) => position[2]);

describe("a run's particles.csv", () => {
  it("gives its last step, with velocity and spin, and only that is kept", () => {
    const loaded = load(RUN);
    expect(heightsOf(loaded)).toEqual([0.4, 0.4, 0.4]);
    expect(loaded.case.particles[0]).toMatchObject({ velocity: [1, 2, 3], angularVelocity: [4, 5, 6] });
    expect(Buffer.from(loaded.attachments[0].bytes).toString()).toBe(HEADER + stepOf(20));
    expect(loaded.warnings).toEqual([]);
  });

  it("gives a whole step wherever it is cut off", () => {
    const path = writeFiles({ "particles.csv": RUN });
    for (let length = RUN.length - 1; length > (HEADER + stepOf(0) + stepOf(10)).length; length--) {
      truncateSync(path, length);
      expect(readTable(path, 3).columns).toMatchObject({ z: [0.3, 0.3, 0.3], diameter: [0.125, 0.125, 0.125] });
    }
    expect(load(RUN.slice(0, -3)).warnings).toEqual([expect.stringMatching(/step 20 is incomplete, so step 10/)]);
    expect(heightsOf(load(`${HEADER}${stepOf(0)}10,1,0,0.2`))).toEqual([0.2, 0.2, 0.2]);
  });

  it("lacks the particles that left the box", () => {
    const events = { "events.csv": "step,time,event,id,face\n25,2.5,left,2,x+\n" };
    expect(heightsOf(load(RUN + stepOf(30, [0, 1]), undefined, events))).toEqual([0.5, 0.5]);
  });

  it("may be larger than any table", () => {
    const path = writeFiles({ "particles.csv": HEADER });
    const padded = row(0, 0, [0.5, 0.5, 0.5], `${" ".repeat(1000)}0,0,0,0,0,0`);
    const block = Buffer.from(padded.repeat(4096));
    for (let size = 0; size <= MAX_TABLE_BYTES; size += block.length) appendFileSync(path, block);
    appendFileSync(path, stepOf(10) + stepOf(20));
    expect(readTable(path, 3).columns.z).toEqual([0.4, 0.4, 0.4]);
  });

  it.each([
    ["saved by a spreadsheet", `\ufeff${RUN.replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`],
    ["sorted by id", HEADER + [0, 1, 2].flatMap((id) => [0, 10, 20].map((step) => stepOf(step, [id]))).join("")],
  ])("may be %s", (_form, table) => {
    expect(load(table).case.particles).toEqual(load(RUN).case.particles);
  });

  it("is frozen by motion: fixed", () => {
    expect(load(RUN, "motion: fixed").case.particles[0]).toMatchObject({
      velocity: [0, 0, 0],
      angularVelocity: [0, 0, 0],
    });
  });

  it("is refused at the line of the whole file", async () => {
    expect(await refusalOf(() => load(RUN + stepOf(30).replace("0.75", "NaN")))).toMatch(/line 13: x is "NaN"/);
    const deep = RUN + stepOf(30).replace("0.75", "0.62");
    expect(await refusalOf(() => load(deep))).toMatch(/line 13\).*overlaps.*line 12\)/);
  });

  it("has its particles made smaller where they cannot move apart", () => {
    const chain = [0, 1, 2, 3].map((id) => row(0, id, [(id + 0.5) / 4, 0.5, 0.5], undefined, 0.252));
    const { case: built, warnings } = load(HEADER + chain.join(""));
    expect(warnings).toEqual([expect.stringMatching(/no room to move apart/)]);
    const table = built.particles.map(({ position, diameter }) => `${position},${diameter}`);
    expect(load(["x,y,z,diameter", ...table].join("\n")).case.particles).toHaveLength(4);
  });

  it("starts a pressed bed without a jolt, and its run folder loads to the same case", async () => {
    // A pyramid of discs on the floor, all pressed together by 2% of a radius.
    const discs = [0, 1, 2].flatMap((layer) =>
      Array.from({ length: 3 - layer }, (_, place) => [
        1 + 0.99 * (place + layer / 2),
        0.49 + 0.99 * layer * 0.75 ** 0.5,
        0,
      ]),
    );
    const file = writeFiles({
      "particles.csv": HEADER + discs.map((at, id) => row(7, id, at, "0,0,0,0,0,0", 1)).join(""),
    });
    const bed = {
      domain: { size: [4, 4], cells: [32, 32] },
      fluid: { viscosity: 0.05 },
      particles: [{ file, density: 2.5 }],
      time: { steps: 10 },
      output: { series: { everySteps: 1 } },
    };
    const { out, table, definition } = await simulate(bed);
    const { vx, vy, diameter } = table("particles");
    const cellsPerStep =
      (Math.max(...[...vx, ...vy].map(Math.abs)) * Math.max(...table("flow").dt)) / definition.domain.spacing;
    expect(cellsPerStep).toBeLessThan(1e-3);
    expect(new Set(diameter)).toEqual(new Set([1]));
    expect((await loadCase(join(out, "case.yaml"))).case).toEqual(definition);

    writeFileSync(file, readFileSync(join(out, "particles.csv")));
    const next = await simulate({ ...bed, time: { steps: 0 } });
    expect(next.table("particles").vx).toEqual(vx.slice(-discs.length));
  });
});
