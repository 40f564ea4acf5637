import { expect, onTestFinished, test } from "vitest";
import { startCluster } from "../support/cluster.js";
import { expectUndisturbed } from "../support/site.js";

test("16 workers give the bits of an embedded run", { timeout: 300_000 }, async () => {
  const cluster = await startCluster(onTestFinished);
  const run = cluster.run(16, [], { blocks: "2x2x4" });
  await cluster.hire(...Array.from({ length: 16 }, () => ({})));
  const log = await expectUndisturbed(expect, run);
  expect(log.match(/Placing 16 blocks on [^.]*/g).map((line) => line.split(",").length)).toEqual([16]);
});
