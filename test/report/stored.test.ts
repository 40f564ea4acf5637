import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FRAME_FILES, stepFileName } from "../../src/output/folder/step-files.js";
import { frameFile, parseFrame } from "../../src/output/frames/frame-encoding.js";
import { countOf, flagsOf, runsOf } from "../../src/output/run-lengths.js";
import { reportData } from "../../src/report/report.js";
import { RunFiles } from "../../src/report/run-files.js";
import { stream2d } from "../support/cases.js";
import { scratchFolder } from "../support/folders.js";
import { simulate } from "../support/simulate.js";
import { amendSummary, frameBytes, frameSteps } from "./support.js";

const dataIn = (out) => reportData(new RunFiles(out));
const fixedRows = (out) => dataIn(out).film.frames.map(({ header }) => header.particles.fixed);

function copyOf(fixture) {
  const out = scratchFolder();
  cpSync(join("test", "fixtures", fixture), out, { recursive: true });
  return out;
}

test("runs give back their flags", () => {
  const property = fc.property(fc.array(fc.boolean()), (flags) => {
    expect(flagsOf(runsOf(flags), flags.length)).toEqual(flags);
    expect(countOf(runsOf(flags))).toBe(flags.filter(Boolean).length);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["format-1", []],
  ["format-1-dffd", [[2, 3]]],
  ["format-1-shapes", [[0, 1]]],
])("the stored folder %s has its fixed bodies, and Reynolds numbers that name their speed", (fixture, rows) => {
  const out = copyOf(fixture);
  expect(fixedRows(out).at(-1)).toEqual(rows);
  const { warnings, sections } = dataIn(out);
  expect(warnings).toEqual([]);
  const reynolds = sections[0].tables[1].rows.filter(([name]) => name.startsWith("Reynolds"));
  expect(reynolds.length).toBeGreaterThan(0);
  for (const [, value] of reynolds) expect(value).toContain("speed");
});

test("a stored folder that has lost its mesh still has a report, with its obstacle as fixed", () => {
  const out = copyOf("format-1-shapes");
  rmSync(join(out, "inputs"), { recursive: true });
  expect(fixedRows(out)).toEqual([[[0, 1]]]);
});

test("frames that do not say which rows are fixed get them, also after a particle has left", async () => {
  const { out } = await simulate(stream2d);
  const recorded = fixedRows(out);
  expect([recorded[0], recorded.at(-1)]).toEqual([[[2, 3]], [[1, 2]]]);
  for (const step of frameSteps(out)) {
    const frame = parseFrame(frameBytes(out, step));
    frame.header.particles.fixed = undefined;
    writeFileSync(join(out, stepFileName(FRAME_FILES, step)), frameFile(frame));
  }
  expect(fixedRows(out)).toEqual(recorded);
  const path = join(out, "setup.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), fixed: undefined }));
  expect(fixedRows(out)).toEqual(recorded);
});

test("a flood of warnings is cut, and the page says so", () => {
  const out = copyOf("format-1");
  amendSummary(out, { warnings: ["x".repeat(1e5), ...Array.from({ length: 1499 }, (_, index) => `w${index}`)] });
  const { warnings } = dataIn(out);
  expect(warnings[0]).toMatch(/^x{4000}… \(cut short\)$/);
  expect(warnings.slice(-2)).toEqual(["w198", "summary.json has 1,300 more."]);
});
