// Real runs on a file system that is made to follow the rules of Windows, and has no /proc.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSeries, readSummary } from "../../src/index.js";
import { LOCK } from "../../src/output/folder/lock-holder.js";
import { packagePath } from "../../src/package-path.js";
import { endless2d } from "../support/cases.js";
import { launch, SILT, until } from "../support/cli.js";
import { caseOnDisk, fingerprint } from "../support/folders.js";
import { simulate } from "../support/simulate.js";

const lastStepIn = (out) => readSeries(join(out, "flow.csv")).step.at(-1);
const document = {
  ...endless2d,
  checkpoint: { everySteps: 100, keep: 2 },
  output: { series: { everySteps: 1 }, fields: { everySteps: 70 } },
};

function onWindows() {
  const { folder, path, out } = caseOnDisk(document);
  const held = join(folder, "held");
  mkdirSync(held);
  const rules = ["--import", packagePath("test", "support", "windows.mjs")];
  return {
    out,
    run: (...options) =>
      launch(process.execPath, [...rules, SILT, "run", path, "--out", out, ...options], { env: { HELD: held } }),
    hold: (name) => writeFileSync(join(held, name), ""),
    release: (name) => rmSync(join(held, name)),
  };
}

test("a run is stopped, killed and resumed to the same bits, though its pid has gone to another process", async () => {
  const { out, run } = onWindows();
  const stopped = run();
  await until(() => lastStepIn(out) > 120);
  expect((await run("--resume").ended).status).toBe(4);
  stopped.child.kill("SIGINT");
  expect((await stopped.ended).status).toBe(130);
  const step = lastStepIn(out);
  const killed = run("--resume");
  await until(() => lastStepIn(out) > step + 120);
  killed.child.kill("SIGKILL");
  await killed.ended;
  const file = join(out, LOCK, readdirSync(join(out, LOCK))[0]);
  const holder = JSON.parse(readFileSync(file, "utf8"));
  expect(holder.startTime).toBe("");
  writeFileSync(file, JSON.stringify({ ...holder, pid: process.pid }));
  const set = `time.steps=${lastStepIn(out) + 10}`;
  expect(await run("--resume", "--set", set).ended).toMatchObject({ status: 0, stderr: "" });
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(document, { set: [set] })).out));
  expect(await run("--overwrite", "--set", "time.steps=3").ended).toMatchObject({ status: 0, stderr: "" });
  expect(lastStepIn(out)).toBe(3);
});

test("a run goes on while readers hold its summary, its timing and an old checkpoint", async () => {
  const { out, run, hold, release } = onWindows();
  const names = ["summary.json", "timing.json", "step-000000100.silt"];
  names.forEach(hold);
  const { child, ended } = run();
  await until(() => lastStepIn(out) > 500 && Date.now() - statSync(join(out, "summary.json")).mtimeMs > 3000);
  expect(readSummary(out)).toMatchObject({ status: "running", steps: 0 });
  expect(readdirSync(join(out, "checkpoints"))).toContain(names[2]);
  names.forEach(release);
  child.kill("SIGINT");
  expect((await ended).status).toBe(130);
  expect(readSummary(out)).toMatchObject({ status: "stopped", steps: lastStepIn(out) });
  expect(readdirSync(join(out, "checkpoints"))).toHaveLength(2);
});

test("a file that the run needs and a reader never lets go is named, and the run resumes", async () => {
  const { out, run, hold, release } = onWindows();
  hold("fields.pvd");
  const set = "time.steps=150";
  const stderr = expect.stringMatching(/fields\.pvd: another program has it open.*--resume/);
  expect(await run("--set", set).ended).toMatchObject({ status: 4, stderr });
  release("fields.pvd");
  expect((await run("--set", set, "--resume").ended).status).toBe(0);
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(document, { set: [set] })).out));
});
