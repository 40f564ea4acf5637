import { expect, onTestFinished, test } from "vitest";
import { METHODS } from "../../src/physics/methods/settings.js";
import { collision } from "../support/cases.js";
import { atStep, during, startCluster } from "../support/cluster.js";
import { fingerprint } from "../support/folders.js";
import { simulate } from "../support/simulate.js";
import { binaryStl, boxTriangles } from "../support/stl.js";

/** Meshes and containers travel to the workers too, and implicit viscosity has messages of its own. */
function meshInPipe(cluster) {
  const mesh = cluster.write("brick.stl", binaryStl(boxTriangles([1.1, 0.9, 0.8])));
  return {
    domain: { size: [3, 3, 3], cells: [18, 18, 18] },
    boundaries: { z: "periodic" },
    fluid: { viscosity: 0.5, bodyForce: [0, 0, 1] },
    gravity: [-4, 0, 0],
    particles: [
      { shape: "cylinder", diameter: 2.7, length: 3, position: [1.5, 1.5, 1.5], inverted: true },
      { shape: "mesh", mesh, density: 5, position: [1, 1.4, 2.8], orientation: { axis: [1, 2, 3], degrees: 20 } },
    ],
    time: { steps: 24, dt: 0.04, viscosity: "implicit" },
    output: { probes: [[2, 1, 1]] },
  };
}

const CASES = [...METHODS.map((method) => [method, () => collision(3, method)]), ["a mesh in a pipe", meshInPipe]];

test.each(CASES)("a killed worker changes nothing with %s", async (_, describe) => {
  const cluster = await startCluster(onTestFinished);
  const document = { ...describe(cluster), checkpoint: { everySteps: 5 } };
  const [victim] = await cluster.hire({}, {});
  const run = cluster.run(2, [], { path: cluster.write("case.yaml", JSON.stringify(document)), blocks: "2x1x2" });
  await during(
    run,
    cluster.when(atStep(13), () => victim.kill()),
  );
  const { status, log } = await run.ended;
  expect(status, log).toBe(0);
  expect(log).toContain("Resumed from step 10");
  expect(fingerprint(run.out)).toEqual(fingerprint((await simulate(document, { blocks: [2, 1, 2] })).out));
});
