import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadForMethods, parseMethods } from "../../src/cli/method-cases.js";
import { readSummary } from "../../src/index.js";
import { readHistories } from "../../src/studies/compare/histories.js";
import { writeComparisonPage } from "../../src/studies/compare/page.js";
import { comparisonTable } from "../../src/studies/compare/table.js";
import { chartIn, dataOf, tinyVortex } from "../report/support.js";
import { silt, startSilt, until } from "../support/cli.js";
import { caseOnDisk, scratchFolder } from "../support/folders.js";
import { simulate } from "../support/simulate.js";

const disc = {
  domain: { size: [1, 1], cells: [24, 24] },
  fluid: { viscosity: 0.02 },
  gravity: [0, -1],
  particles: [{ diameter: 0.35, density: 3, position: [0.5, 0.6] }],
  time: { dt: 0.005, steps: 10 },
  output: { fields: false, series: { everySteps: 1 } },
};

test.each([
  ["ibm,ulman", /no method "ulman". Did you mean uhlmann\?/],
  ["ibm, dlm,ibm", /ibm is named twice/],
  ["ibm,", /one comma between/],
])("--methods %s is refused", (text, message) => expect(() => parseMethods(text)).toThrow(message));

test("the width stays with the case's own method, and a fault of the case is told once", async () => {
  const { path } = caseOnDisk({ ...disc, coupling: { method: "smoothed-profile", width: 1.5 } });
  const couplings = async (set) =>
    (await loadForMethods(path, ["phase-field", "smoothed-profile"], { set })).map(
      ({ loaded }) => loaded.case.coupling.width,
    );
  expect(await couplings([])).toEqual([undefined, 1.5]);
  expect(await couplings(["coupling.method=phase-field"])).toEqual([1.5, undefined]);
  await expect(couplings(["fluid.viscocity=1"])).rejects.toThrow(/^[^\n]*viscocity[^\n]*$/);
  await expect(couplings(["coupling.method=ibn"])).rejects.toThrow(/ibn/);
});

test("a signal stops a comparison, and a resume finishes every method", async () => {
  const { path, out } = caseOnDisk(disc);
  const common = ["compare", path, "--threads", "1"];
  const options = { env: { SILT_OUT: out, SILT_METHODS: "ibm,dffd" } };
  const first = startSilt([...common, "--set", "time.steps=100000000"], options);
  await until(() => /ibm: step 1/.test(first.output.stdout));
  first.child.kill("SIGTERM");
  expect(await first.ended).toMatchObject({
    status: 143,
    stdout: expect.stringMatching(/ibm +stopped.*\ndffd +waiting/),
  });
  expect(existsSync(join(out, "dffd"))).toBe(false);
  const steps = readSummary(join(out, "ibm")).steps + 3;
  const { status, stdout } = await silt([...common, "--resume", "--set", `time.steps=${steps}`], options);
  expect(status).toBe(0);
  expect(stdout).toContain(`ibm: step ${steps - 2} `);
  expect(stdout).toMatch(new RegExp(`Peak speed.*\nibm +finished +${steps} .*\ndffd +finished +${steps} .*%\\)`));
  expect(readFileSync(join(out, "dffd", "case.yaml"), "utf8")).toContain("method: dffd");
  const { lines } = chartIn(dataOf(join(out, "compare.html")), "Velocity, vy");
  expect(lines.map(({ label, y }) => [label, y.at(-1) < 0])).toEqual([
    ["ibm", true],
    ["dffd", true],
  ]);
});

test("one divergence does not keep the next method from running", async () => {
  const { path, out } = caseOnDisk({ ...tinyVortex, time: { dt: 1, steps: 20 } });
  const { status, stdout } = await silt(["compare", path, "--methods", "dlm,ibm", "--out", out, "--threads", "1"]);
  expect([status, stdout]).toEqual([3, expect.stringMatching(/dlm +diverged.*\nibm +diverged/)]);
  expect(dataOf(join(out, "compare.html")).status).toEqual({ text: "2 diverged", tone: "bad" });
});

test("a method that refuses the case is reported, and the next one runs", async () => {
  const { path, out } = caseOnDisk(disc);
  const light = ["--set", "particles.0.density=1.01", "--set", "coupling.method=uhlmann"];
  const { status, stdout } = await silt([
    "compare",
    path,
    ...light,
    "--methods",
    "uhlmann,ibm",
    "--out",
    out,
    "--threads",
    "1",
  ]);
  expect([status, stdout]).toEqual([2, expect.stringMatching(/uhlmann +refused\nibm +finished/)]);
  expect(dataOf(join(out, "compare.html")).sections[0].notes.join()).toMatch(/uhlmann refused: .*density ratio/);
});

test("a crowd is plotted by its means, apart from the fixed particles", async () => {
  const particles = [
    { diameter: 0.15, density: 2, lattice: { counts: [4, 1], region: { min: [0, 0.6], max: [1, 0.9] } } },
    { diameter: 0.3, position: [0.5, 0.25], motion: "fixed" },
  ];
  const { out, definition, table } = await simulate({ ...disc, particles });
  const histories = readHistories(out, definition);
  const of = (section, label) => histories.find((each) => each.section === section && each.label === label)?.values;
  const near = (values) => values.map((value) => expect.closeTo(value, 6));
  expect(of("Mean of the 4 moving particles", "vy")).toEqual(near(table("suspension").mean_vy));
  expect(of("Particle 4", "fy")).toEqual(near(table("particles").fy.filter((_, row) => row % 5 === 4)));
  expect(of("Particle 4", "vy")).toBeUndefined();
});

test("values are compared at one time, and a blow-up does not flatten the plots", async () => {
  const outcome = (method, status, times, values) => {
    const history = { section: "Flow", title: "speed", label: "v", family: "velocity", times, values };
    const summary = { steps: 2, time: times.at(-1), secondsPerStep: 1 };
    return { method, status, summary, histories: [{ ...history, takes: ["Peak", "Final"] }, history] };
  };
  const outcomes = [
    { method: "a", status: "refused", reason: "too light" },
    outcome("b", "finished", [0, 1, 2], [0, 4, 2]),
    outcome("c", "finished", [0, 1, 3], [0, 1, 5]),
    outcome("d", "diverged", [0, 1, 2], [0, 3, 1e9]),
  ];
  expect(comparisonTable(outcomes).rows.map((row) => row.slice(4))).toEqual([
    ["", ""],
    ["4", "2"],
    ["3 (−25.00%)", "3 (+50.00%)"],
    ["", ""],
  ]);
  const folder = scratchFolder();
  const [{ loaded }] = await loadForMethods(caseOnDisk(disc).path, ["ibm"], {});
  writeComparisonPage(folder, loaded.case, outcomes);
  const data = dataOf(join(folder, "compare.html"));
  expect(data.sections[0].notes).toContain("a refused: too light");
  expect(chartIn(data, "speed").lines[2]).toEqual({ label: "d (diverged)", x: [0, 1], y: [0, 3] });
});
