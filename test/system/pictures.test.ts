import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildCase } from "../../src/index.js";
import { writePage } from "../../src/report/page.js";
import { writeReport } from "../../src/report/report.js";
import { readHistories } from "../../src/studies/compare/histories.js";
import { writeComparisonPage } from "../../src/studies/compare/page.js";
import { shapes3d } from "../report/shaped-cases.js";
import { amendSummary, MARKUP, tinyVortex } from "../report/support.js";
import { stream2d } from "../support/cases.js";
import { startSilt, until } from "../support/cli.js";
import { caseOnDisk, scratchFolder } from "../support/folders.js";
import { simulate } from "../support/simulate.js";
import { recordTexts, surveyPage } from "./legibility.js";
import { coloursOf, open, shows, solidsAt } from "./pages.js";

const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2 };
const PATIENT = { timeout: 30_000 };

/** On a phone, and then with the window widened. Returns the pictures' texts. */
async function expectLegible(path, prepare) {
  const { page, faults } = await open(path, recordTexts, PHONE);
  await prepare?.(page);
  const texts = [];
  for (const width of [390, 1280]) {
    await page.setViewportSize({ width, height: 844 });
    // The plots follow their holders a frame after the layout has changed, and draw in the next.
    for (let frame = 0; frame < 4; frame++) await page.evaluate(() => new Promise(requestAnimationFrame));
    await expect.poll(async () => (await page.evaluate(surveyPage)).faults, PATIENT).toEqual([]);
    texts.push(...(await page.evaluate(surveyPage)).texts);
  }
  expect(faults).toEqual([]);
  return texts;
}

const settling = (size, cells, origin, diameter) => ({
  domain: { size, cells, origin },
  fluid: { density: 1000, viscosity: 0.001 },
  gravity: [0, 0, -9.81],
  particles: [{ diameter, density: 2500, lattice: { counts: [1, 1, 1] } }],
  time: { steps: 3 },
});

const hugeDiscs = {
  domain: { size: [2.4e6, 1.6e6], cells: [36, 24], origin: [1.2e6, -1.2e6] },
  boundaries: { "x-": { type: "inflow", velocity: [1e-7, 0] }, "x+": "outflow", y: "periodic" },
  fluid: { viscosity: 0.001 },
  particles: [{ diameter: 4e5, motion: "fixed", lattice: { counts: [3, 2] } }],
  time: { steps: 12 },
};

test.each([
  ["a tiny box", settling([3e-4, 3e-4, 5e-4], [12, 12, 20], [-1.25e-4, 0, -1.25e-4], 1.5e-4), "−0.0001"],
  ["a very wide box", settling([0.04, 0.001, 0.001], [240, 6, 6], [0, 0, 0], 8e-4), "0.04"],
  [
    "a very tall box far from the origin",
    settling([0.001, 0.001, 0.04], [6, 6, 240], [1200, 0, 1200], 8e-4),
    "1200.02",
  ],
  ["a huge bed of discs", hugeDiscs, "−1000000"],
])("the report of %s is legible", async (_, document, label) => {
  const { out } = await simulate(document);
  const texts = await expectLegible(writeReport(out), async (page) => {
    await page.getByRole("button", { name: "vorticity" }).click();
    await shows(page, ".slice figcaption", "Vorticity");
    await page.getByText("case.yaml", { exact: true }).click();
  });
  expect(texts).toContain(label);
  expect(texts.filter((text) => text.startsWith("vorticity")).length).toBe(2);
});

test("charts of any numbers, long titles and a table of many columns are legible", async () => {
  const ranges = [
    [0, 1e-7],
    [-0.000125, -0.000121],
    [1_200_000, 1_200_030],
    [-9e-300, 1e-300],
    [1, 1e200],
  ];
  const long = "the weighted sum of four series at the end of the run, over that at the start, scaled";
  const lines = (x, y) => [{ label: "line", x, y }];
  const charts = [
    ...ranges.flatMap((x) =>
      ranges.map((y) => ({ title: "", xLabel: "time", yLabel: "velocity", lines: lines(x, y) })),
    ),
    { title: long, xLabel: long, yLabel: long, lines: lines([1e-9, 3e-7], [2e-4, 0.09]), logarithmic: "both" },
    {
      title: "",
      xLabel: "",
      yLabel: "result",
      categories: ["cells-16-with-a-short-step", "averyveryverylongword", "p20 and p20-short-step", "a", "b"],
      lines: lines([0, 4], [1, 2]),
    },
  ];
  const head = ["Quantity", "Reference", "Result", "Error", "Tolerance", "Verdict"];
  const tables = [{ head, rows: [[long, "0.00012345", "0.00012399", "+0.44%", "±0.0001%", "FAIL"]] }];
  const path = join(scratchFolder(), "page.html");
  const status = { text: "finished", tone: "good" };
  writePage(path, { title: long, status, facts: [], sections: [{ title: long, tables, charts }], footer: "" });
  expect(await expectLegible(path)).toEqual(expect.arrayContaining(["1e−7", "−0.000125", "1200010", "1e200"]));
});

test("warnings stand on top as text, however many and long, under the error of a failed run", async () => {
  const { out } = await simulate(tinyVortex);
  const warnings = [MARKUP, "/path".repeat(100), ...Array.from({ length: 30 }, (_, index) => `warning ${index}`)];
  const error = `The process on ${"host".repeat(40)} has died.`;
  amendSummary(out, { warnings, status: "failed", error });
  await expectLegible(writeReport(out), async (page) => {
    const items = page.locator(".warnings li");
    expect(await items.allTextContents()).toEqual(warnings);
    expect(await page.evaluate(() => [window.injected, document.images.length])).toEqual([undefined, 0]);
    expect(await page.locator(".status, .error").allTextContents()).toEqual(["failed", error]);
    const [box, film] = await Promise.all([".warnings", ".film"].map((each) => page.locator(each).boundingBox()));
    expect(box.y + box.height).toBeLessThan(Math.min(film.y, 844));
    expect(await items.last().isVisible()).toBe(false);
    await page.getByText("27 more").click();
    expect(await items.last().isVisible()).toBe(true);
  });
});

test("silt view shows warnings as they come, and leaves their list open", async () => {
  const { out } = await simulate(tinyVortex);
  amendSummary(out, { warnings: [] });
  const view = startSilt(["view", out, "--port", "0"]);
  const { page } = await open(await until(() => /http:\S+\/(?=\n)/.exec(view.output.stdout)[0]));
  expect(await page.locator(".warnings").count()).toBe(0);
  amendSummary(out, { warnings: [..."abcdef"] });
  await page.getByText("1 more").click();
  amendSummary(out, { status: "failed", error: "It has died." });
  await shows(page, ".error", "It has died.");
  expect(await page.locator(".warnings li").last().isVisible()).toBe(true);
});

test("silt view shows that a run's process has died, though no file changes", async () => {
  const { path, out } = caseOnDisk({ ...tinyVortex, time: { dt: 0.01, steps: 1e8 } });
  const run = startSilt(["run", path, "--out", out, "--threads", "1"]);
  await until(() => existsSync(join(out, "frames", "step-000000128.frame")));
  // Frozen first, so that the page has seen the last of its files.
  run.child.kill("SIGSTOP");
  const view = startSilt(["view", out, "--port", "0"]);
  const { page } = await open(await until(() => /http:\S+\/(?=\n)/.exec(view.output.stdout)[0]));
  expect(await page.locator(".status").textContent()).toBe("running");
  run.child.kill("SIGKILL");
  await shows(page, ".status", "failed");
  await shows(page, ".error", "--resume");
});

test("the comparison page has each warning once, with its method if the others lack it", async () => {
  const document = { ...stream2d, time: { steps: 4 } };
  const { out, summary } = await simulate(document);
  const definition = buildCase(document).case;
  const outcomes = Object.entries({ sharp: ["coarse"], ibm: ["coarse", "ringing"] }).map(([method, warnings]) => ({
    method,
    status: "finished",
    summary: { ...summary, warnings },
    histories: readHistories(out, definition),
  }));
  writeComparisonPage(out, definition, outcomes);
  await expectLegible(join(out, "compare.html"), async (page) => {
    expect(await page.locator(".warnings li").allTextContents()).toEqual(["coarse", "ibm: ringing"]);
  });
});

/** The share of the view in 3D that is a solid grey. The box's edges are too blue and too thin to count. */
function greyShare(page) {
  return page.locator(".stage canvas").evaluate((canvas) => {
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    let grey = 0;
    for (let at = 0; at < data.length; at += 4) if (data[at] < 190 && Math.abs(data[at] - data[at + 2]) < 14) grey++;
    return (4 * grey) / data.length;
  });
}

const BODIES = {
  sphere: [{ diameter: 1.6, position: [1.5, 1.5, 1.5] }, "fixed particle", "particle"],
  shape: [{ shape: "box", size: [1.4, 1.4, 1.4], position: [1.5, 1.5, 1.5] }, "fixed particle", "particle"],
  obstacle: [{ shape: "box", size: [1.4, 1.4, 2.4], position: [1.5, 1.5, 0.9] }, "obstacle", "moving obstacle"],
};

test.each(Object.keys(BODIES))("a fixed %s is grey with no bar, and one that could move is not", async (kind) => {
  const [body, ...fills] = BODIES[kind];
  for (const [index, motion] of ["fixed", "prescribed"].entries()) {
    const box = { domain: { size: [3, 3, 3], cells: [12, 12, 12] }, fluid: { viscosity: 1 }, time: { steps: 0 } };
    const { out } = await simulate({ ...box, particles: [{ ...body, motion }] });
    const { page, faults } = await open(writeReport(out));
    await shows(page, ".clock", "step 0");
    await expect.poll(() => solidsAt(page, [[0.5, 0.5]]), PATIENT).toEqual([fills[index]]);
    const isFixed = motion === "fixed";
    expect(await page.locator(".scene .bar canvas").count()).toBe(isFixed ? 0 : 1);
    expect((await greyShare(page)) > 0.02).toBe(isFixed);
    expect((await coloursOf(page, ".stage canvas")) > 0).toBe(!isFixed);
    expect(faults).toEqual([]);
  }
});

test("a mixed case has grey and coloured bodies and a bar, from a stored folder too", async () => {
  const stored = scratchFolder();
  cpSync(join("test", "fixtures", "format-1-dffd"), stored, { recursive: true });
  const particles = shapes3d.particles.slice(1);
  for (const out of [stored, (await simulate({ ...shapes3d, particles, time: { dt: 0.01, steps: 6 } })).out]) {
    const { page, faults } = await open(writeReport(out));
    await shows(page, ".scene .note", "Fixed bodies are grey");
    expect(await greyShare(page)).toBeGreaterThan(0.005);
    expect(await coloursOf(page, ".stage canvas")).toBeGreaterThan(2);
    expect(await page.locator(".scene .bar canvas").count()).toBe(1);
    expect(faults).toEqual([]);
  }
});
