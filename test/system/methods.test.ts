import { expect, onTestFinished, test } from "vitest";
import { METHODS } from "../../src/coupling/settings.js";
import { collision } from "../support/cases.js";
import { atStep, during, startCluster } from "../support/cluster.js";
import { fingerprint } from "../support/folders.js";
import { simulate } from "../support/simulate.js";

test.each(METHODS)("a killed worker changes nothing with %s", async (method) => {
  const document = { ...collision(3, method), checkpoint: { everySteps: 5 } };
  const cluster = await startCluster(onTestFinished);
  const [victim] = await cluster.hire({}, {});
  const run = cluster.run(2, [], { path: cluster.write("collision.yaml", JSON.stringify(document)), blocks: "2x1x2" });
  await during(
    run,
    cluster.when(atStep(13), () => victim.kill()),
  );
  const { status, log } = await run.ended;
  expect(status, log).toBe(0);
  expect(log).toContain("Resumed from step 10");
  expect(fingerprint(run.out)).toEqual(fingerprint((await simulate(document, { blocks: [2, 1, 2] })).out));
});
