import { expect, test } from "vitest";
import { buildCase } from "../../src/index.js";
import { describeBed } from "../../src/planning/bed.js";
import { fixed } from "./beds.js";

test.each([
  ["a body force", { bodyForce: [-0.2, 1] }],
  ["a held mean velocity", { meanVelocity: [-0.2, null], bodyForce: [0, 1] }],
])("in a tilted channel with %s, the drive is along the channel", (_, drive) => {
  const { case: definition } = buildCase({
    domain: { size: [2, 2], cells: [16, 16] },
    boundaries: { x: "periodic" },
    fluid: { viscosity: 1, ...drive },
    particles: [fixed(0.8, 0.13, 1.01)],
    time: { steps: 1 },
  });
  expect(describeBed(definition).direction).toEqual([-1, 0, 0]);
});
