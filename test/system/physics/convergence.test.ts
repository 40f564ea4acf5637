import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadCase } from "../../../src/index.js";
import { packagePath } from "../../../src/package-path.js";
import { fieldError } from "../../../src/studies/validate/field-error.js";
import { simulate } from "../../support/simulate.js";

test.each([
  [2, "bounded", 16],
  [2, "periodic", 24],
  [3, "bounded", 24],
  [3, "periodic", 16],
])("a drifting vortex in %iD, %s, converges at second order with no divergence", async (dimension, kind, cells) => {
  const document = parse((await loadCase(packagePath("validation", "cases", `vortex-${dimension}d.yaml`))).text);
  const periodic = ["x", "y", "z"].slice(0, dimension).map((axis) => `boundaries.${axis}=periodic`);
  const shape = kind === "periodic" ? [...periodic, `domain.size=[${Array(dimension).fill("2*pi")}]`] : [];
  const errors = [];
  for (const count of [cells, 2 * cells]) {
    const step = kind === "periodic" ? 1 / count : 2 / count ** 2;
    const set = [...shape, `domain.cells=[${Array(dimension).fill(count)}]`, `time={end: 0.25, dt: ${step}}`];
    const run = await simulate(document, { set });
    errors.push(await fieldError(run.out, run.definition));
    expect(Math.max(...run.table("flow").max_divergence)).toBeLessThan(1e-12);
  }
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.9);
});
