// The fixture is a run folder of format 1, stopped amid collisions. It is never regenerated: every release must open it.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase, readResults, runCase } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { scratchFolder } from "../support/folders.js";

const FIXTURE = packagePath("test", "fixtures", "format-1");

async function resumeTo(steps) {
  const out = join(scratchFolder(), "out");
  cpSync(FIXTURE, out, { recursive: true });
  const loaded = await loadCase(join(out, "case.yaml"), { overrides: [`time.steps=${steps}`] });
  await runCase(loaded, { out, mode: "resume", threads: 1 });
  return { out, results: readResults(out) };
}

test("a stored run opens whole", async () => {
  const stored = readResults(FIXTURE);
  const { out, results } = await resumeTo(stored.summary.steps);
  expect(results.summary.stateHash).toBe(stored.summary.stateHash);
  expect(results.particles()).toEqual(stored.particles());
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("format-1");
});

test("a stored run goes on as it did in the release that wrote it", async () => {
  const expected = JSON.parse(readFileSync(`${FIXTURE}.json`, "utf8"));
  const { results } = await resumeTo(expected.step);
  const { vx, vz, wy } = results.particles({ step: "last" });
  for (const [index, value] of [...vx, ...vz, ...wy].entries())
    expect(value).toBeCloseTo(expected.velocities[index], 9);
});
