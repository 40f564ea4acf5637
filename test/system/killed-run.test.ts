import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { channel3d } from "../support/cases.js";
import { silt, startSilt, until } from "../support/cli.js";
import { caseOnDisk, fingerprint, lastStepIn } from "../support/folders.js";
import { simulate } from "../support/simulate.js";

test("a run that is killed again and again, mostly while writing, ends as if it never was", async () => {
  const document = {
    ...channel3d,
    checkpoint: { everySteps: 2 },
    output: { ...channel3d.output, fields: { everySteps: 5 } },
  };
  const { path, out } = caseOnDisk(document);
  const command = ["run", path, "--out", out, "--blocks", "1x2x2", "--threads", "2", "--resume"];
  for (const [kill, step] of [0, 3, 9, 15, 24, 30].entries()) {
    const { child, ended } = startSilt(command);
    await until(() => lastStepIn(out) >= step);
    await sleep(3 * kill);
    child.kill("SIGKILL");
    await ended;
  }
  expect((await silt(command)).status).toBe(0);
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(document, { blocks: [1, 2, 2] })).out));
});
