import { expect, test } from "vitest";
import { channel3d, stream2d } from "../support/cases.js";
import { expectAgreement, simulate } from "../support/simulate.js";

test.each([
  ["a channel", [2, 2, 3], channel3d],
  ["a stream", [3, 2], stream2d],
])("implicit steps of %s agree on one block and on %j", async (_, blocks, document) => {
  const set = ["fluid.viscosity=1", "time={steps: 6, dt: 0.02}"];
  const whole = await simulate(document, { set });
  expect(whole.summary.status).toBe("finished");
  expectAgreement(whole, await simulate(document, { set, blocks }), 1e-9);
});
