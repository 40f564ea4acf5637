import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, StorageError } from "../../src/errors.js";
import { readSeries } from "../../src/output/series/read-series.js";
import { SeriesFile } from "../../src/output/series/series-file.js";
import { openFolder, put } from "./support.js";

const COLUMNS = ["step", "value"];
const HEADER = "step,value\n";

test("numbers read back as the same doubles as soon as they are appended", () => {
  const folder = openFolder();
  const series = new SeriesFile(folder, "flow.csv", COLUMNS);
  const values = [...fc.sample(fc.double(), { seed: 1, numRuns: 5000 }), -0, 5e-324, Number.NaN, -Infinity];
  series.append(values.map((value, step) => Float64Array.of(step, value)));
  expect(readSeries(folder.file("flow.csv"))).toEqual({
    step: values.map((_, step) => step),
    value: values.map((value) => value + 0),
  });
  series.sync();
  series.close();
});

test("text is quoted, and kept to one line", () => {
  const folder = openFolder();
  const series = new SeriesFile(folder, "events.csv", ["step", "event", "id"]);
  series.append([[3, 'left by "z+",\n9,removed', 7]]);
  series.close();
  expect(readFileSync(folder.file("events.csv"), "utf8")).toBe('step,event,id\n3,"left by ""z+"", 9,removed",7\n');
  expect(readSeries(folder.file("events.csv"))).toEqual({ step: [3], event: [Number.NaN], id: [7] });
});

test("a file torn anywhere is cut back to its whole rows before the step, and grows from there", () => {
  const folder = openFolder();
  const path = folder.file("flow.csv");
  // Some rows are longer than the block in which the file is scanned.
  const row = fc.record({ gap: fc.nat(9), width: fc.oneof(fc.nat(8), fc.integer({ min: 65_500, max: 65_560 })) });
  const property = fc.property(fc.array(row), fc.nat(), fc.nat(60), (shapes, tear, cut) => {
    let step = 0;
    const lines = shapes.map(({ gap, width }) => {
      step += gap;
      return `${step},${"7".repeat(width)}\n`;
    });
    const whole = HEADER + lines.join("");
    const torn = whole.slice(0, tear % (whole.length + 1));
    const survivors = torn.split("\n").slice(1, -1);
    const kept = survivors.filter((line) => Number.parseInt(line, 10) < cut).map((line) => `${line}\n`);
    writeFileSync(path, torn);
    const series = new SeriesFile(folder, "flow.csv", COLUMNS);
    series.cutFrom(cut);
    series.append([[cut, 1]]);
    series.close();
    expect(readFileSync(path, "utf8")).toBe(`${HEADER}${kept.join("")}${cut},1\n`);
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test("a step is read whole wherever the edge of a scanned block falls in it", () => {
  const folder = openFolder();
  for (let width = 65_520; width < 65_540; width++) {
    put(folder.path, "flow.csv", `${HEADER}99,1\n123456,${"7".repeat(width)}\n`);
    const series = new SeriesFile(folder, "flow.csv", COLUMNS);
    series.cutFrom(123_456);
    series.close();
    expect(readFileSync(folder.file("flow.csv"), "utf8")).toBe(`${HEADER}99,1\n`);
  }
});

test("a torn last line is passed over by a reader, and dropped before anything is appended", () => {
  const folder = openFolder();
  put(folder.path, "flow.csv", `${HEADER}0,1\n10,2.5`);
  expect(readSeries(folder.file("flow.csv"))).toEqual({ step: [0], value: [1] });
  const series = new SeriesFile(folder, "flow.csv", COLUMNS);
  series.append([[10, 2.55]]);
  series.close();
  expect(readSeries(folder.file("flow.csv"))).toEqual({ step: [0, 10], value: [1, 2.55] });
});

test("an append that fails part of the way adds nothing", () => {
  const folder = openFolder();
  const series = new SeriesFile(folder, "flow.csv", COLUMNS);
  expect(() => series.append([[0, "7".repeat(70_000)], [1]])).toThrow("1 values for 2 columns");
  series.close();
  expect(readFileSync(folder.file("flow.csv"), "utf8")).toBe(HEADER);
});

test("a file with other columns is refused and left as it is", () => {
  const folder = openFolder();
  put(folder.path, "flow.csv", "step,other\n0,1\n");
  expect(() => new SeriesFile(folder, "flow.csv", COLUMNS)).toThrow(InputError);
  expect(readFileSync(folder.file("flow.csv"), "utf8")).toBe("step,other\n0,1\n");
});

test.runIf(existsSync("/dev/full"))("a full disk is named as such", () => {
  const folder = openFolder();
  symlinkSync("/dev/full", folder.file("flow.csv"));
  expect(() => new SeriesFile(folder, "flow.csv", COLUMNS)).toThrow(StorageError);
  expect(() => new SeriesFile(folder, "flow.csv", COLUMNS)).toThrow(/flow\.csv: the disk is full/);
});
