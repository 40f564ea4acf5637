import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { launch } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";

async function bytesPerStep(cells) {
  const flags = ["--min-semi-space-size=128", "--max-semi-space-size=128"];
  const script = packagePath("test", "support", "allocations.mjs");
  const { stdout } = await launch(process.execPath, [...flags, script, `${cells}`, join(scratchFolder(), "out")]).ended;
  return Number(stdout);
}

test("a step allocates no more with 64 times the cells and 16 times the markers", async () => {
  const small = await bytesPerStep(16);
  expect(small).toBeGreaterThan(0);
  // The margin is for the compiler's timing. One byte per cell, or one plane per stage, would exceed it.
  expect(await bytesPerStep(64)).toBeLessThan(1.1 * small);
});
