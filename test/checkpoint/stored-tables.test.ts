// A checkpoint made with oldTable or allowUnresolved is just like one that is older than those keys.
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildCase, loadCase } from "../../src/index.js";
import { storedPhysics } from "../../src/output/checkpoint/stored-physics.js";
import { writeFiles } from "../case/support.js";
import { simulate } from "../support/simulate.js";

function caseOf(table, keys = {}) {
  return {
    domain: { size: [2, 2], cells: [16, 16] },
    fluid: { viscosity: 0.05 },
    gravity: [0, -1],
    particles: [{ file: writeFiles({ "bed.csv": table }), diameter: 0.8, density: 2, ...keys }],
    time: { steps: 4 },
    output: { fields: false },
  };
}

test.each([
  [true, 0.8],
  [null, 0.9],
])("a run that began with oldTable: %s resumes with the diameter %d", async (oldTable, diameter) => {
  const document = caseOf("x,y,dp,rho_p\n1,1,0.9,3");
  const set = [`particles.0.oldTable=${oldTable}`];
  expect("particles[0].oldTable" in buildCase(document, { overrides: set }).physics).toBe(!oldTable);
  const { stateHash } = (await simulate(document, { set })).summary;
  const { out } = await simulate(document, { set: [...set, "time.steps=2"] });
  expect((await simulate(document, { out, mode: "resume" })).summary.stateHash).toBe(stateHash);
  expect((await loadCase(join(out, "case.yaml"))).case.particles[0].diameter).toBe(diameter);
});

test.each([
  ["a column that would now be too large", "x,y,dp\n1,1,9", { oldTable: true }],
  ["a particle under one cell", "x,y,diameter\n1,1,0.1", { allowUnresolved: true }],
])("a stored run with %s loads as it began", async (_fault, table, keys) => {
  const { out, definition } = await simulate(caseOf(table, keys), { set: ["time.steps=1"] });
  expect(() => buildCase(caseOf(table))).toThrow(/cuts the|under one cell/);
  const resumed = buildCase(caseOf(table), { resumes: () => storedPhysics(out) });
  expect(resumed.case.particles).toEqual(definition.particles);
  expect(resumed.physics).toEqual(storedPhysics(out));
  expect(resumed.text).toContain(`${Object.keys(keys)[0]}: true`);
});

test("a resume adds neither key where it has no effect", () => {
  const document = caseOf("x,y,diameter\n1,1,0.9");
  const { physics, text } = buildCase(document);
  expect(buildCase(document, { resumes: () => physics }).text).toBe(text);
});
