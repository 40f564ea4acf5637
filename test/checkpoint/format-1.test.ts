// The fixtures are run folders of format 1: spheres amid collisions, shapes in a pipe, and the markers of dffd.
// They are never regenerated: every release must open them.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase, readResults, runCase } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { scratchFolder } from "../support/folders.js";

const FIXTURES = ["format-1", "format-1-shapes", "format-1-dffd"].map((name) => [
  name,
  packagePath("test", "fixtures", name),
]);

async function resumeTo(fixture, steps) {
  const out = join(scratchFolder(), "out");
  cpSync(fixture, out, { recursive: true });
  const loaded = await loadCase(join(out, "case.yaml"), { overrides: [`time.steps=${steps}`] });
  await runCase(loaded, { out, mode: "resume", threads: 1 });
  return { out, results: readResults(out) };
}

test.each(FIXTURES)("the stored run %s opens whole", async (name, fixture) => {
  const stored = readResults(fixture);
  const { out, results } = await resumeTo(fixture, stored.summary.steps);
  expect(results.summary.stateHash).toBe(stored.summary.stateHash);
  expect(results.particles()).toEqual(stored.particles());
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain(name);
});

test.each(FIXTURES)("%s goes on as it did in the release that wrote it", async (_, fixture) => {
  const expected = JSON.parse(readFileSync(`${fixture}.json`, "utf8"));
  const { results } = await resumeTo(fixture, expected.step);
  const { vx, vz, wy } = results.particles({ step: "last" });
  for (const [index, value] of [...vx, ...vz, ...wy].entries())
    expect(value).toBeCloseTo(expected.velocities[index], 9);
});
