import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCase, readSummary } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { planRun } from "../../src/planning/plan.js";
import { stream2d } from "../support/cases.js";
import { launch, SILT, silt } from "../support/cli.js";
import { caseOnDisk, fingerprint, scratchFolder } from "../support/folders.js";

test("init, check and run take a new user to a complete run folder", async () => {
  const cwd = scratchFolder();
  expect((await silt(["init"], { cwd })).stdout).toMatch(/settling-sphere +A nylon sphere/);
  expect((await silt(["init", "settling-sphere"], { cwd })).status).toBe(0);
  expect((await silt(["init", "settling-sphere"], { cwd })).stderr).toMatch(/already exists/);
  const small = ["settling-sphere.yaml", "--set", "domain.cells=[20, 20, 32]", "--set", "time.steps=3"];
  const check = await silt(["check", ...small], { cwd });
  expect(check.stdout).toMatch(
    /Cells per diameter +3\n[\s\S]*Galileo number +38.9\n[\s\S]*warning: .*cells per diameter/,
  );
  expect(existsSync(join(cwd, "runs"))).toBe(false);

  const run = await silt(["run", ...small], {
    cwd,
    env: { SILT_BLOCKS: "2x1x1", SILT_RESUME: "false", SILT_THREADS: "" },
  });
  expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/^step 1 .* cfl [\d.]+\nFinished at step 3/m) });
  const out = join(cwd, "runs", "settling-sphere");
  expect(readSummary(out)).toMatchObject({
    status: "finished",
    steps: 3,
    cells: 12800,
    particles: 1,
    blocks: [2, 1, 1],
    recoveries: 0,
  });
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("settling-sphere");
  const header = (name) => readFileSync(join(out, name), "utf8").split("\n")[0];
  expect(header("particles.csv")).toBe("step,time,id,x,y,z,vx,vy,vz,wx,wy,wz,qw,qx,qy,qz,fx,fy,fz,tx,ty,tz,diameter");
  expect(header("flow.csv")).toMatch(/^step,time,dt,cfl,max_divergence,kinetic_energy,mean_u,mean_v,mean_w/);
  expect(header("probes.csv")).toBe("step,time,id,x,y,z,u,v,w,p");

  await silt(["run", join(out, "case.yaml"), "--out", "again", "--blocks", "2x1x1"], { cwd });
  expect(fingerprint(join(cwd, "again"))).toEqual(fingerprint(out));
});

test.each(readdirSync(packagePath("examples")))(
  "the example %s is valid, draws no warning and fits a laptop",
  async (name) => {
    const loaded = await loadCase(packagePath("examples", name));
    expect(loaded.warnings).toEqual([]);
    expect(planRun(loaded.case).bytes).toBeLessThan(2e9);
  },
);

test("a terminal gets a bar, at first without the time left", async () => {
  const { path, out } = caseOnDisk(stream2d);
  const terminal = "data:text/javascript,process.stdout.isTTY=true";
  const { stdout } = await launch(process.execPath, ["--import", terminal, SILT, "run", path, "--out", out]).ended;
  expect(stdout).toMatch(/\[[=-]+\] \d+% {2}step 1 .* cfl/);
  expect(stdout).not.toMatch(/step [1-7] [^[]* left/);
});

test.each([
  [["--blocks", "12x1"], /12x1 is too many blocks for the grid.* 45 cells along x allow at most 11/],
  [["--blocks", "2x2x2"], /does not fit a 2D case/],
  [["--blocks", "four"], /such as 1x1x4/],
  [["--threads", "0"], /whole number from 1/],
  [["--set", "domain.cells=[45000000, 31000000]"], /needs about [\d.]+ PB of memory/],
  [["--set", "fluid.viscocity=1"], /viscocity.*viscosity/],
  [["--resume", "--overwrite"], /exclude each other/],
  [["--tread", "2"], /unknown option/],
])("run %j is refused with status 2 and nothing written", async (options, message) => {
  const { path, out } = caseOnDisk(stream2d);
  const { status, stderr } = await silt(["run", path, "--out", out, ...options]);
  expect({ status, stderr, written: existsSync(out) }).toEqual({
    status: 2,
    stderr: expect.stringMatching(message),
    written: false,
  });
  expect(stderr).not.toMatch(/\n\s+at /);
});

test("validate prints reference, result and error, and fails if a check does", async () => {
  const cwd = scratchFolder();
  const accelerating = {
    ...stream2d,
    boundaries: { x: "periodic", y: "slip" },
    particles: [],
    time: { end: 1, dt: 0.01 },
  };
  writeFileSync(
    join(cwd, "push.json"),
    JSON.stringify({ ...accelerating, fluid: { viscosity: 0.01, bodyForce: [2, 0] } }),
  );
  const measure = { series: "flow.mean_u", take: "last" };
  const checks = [2, 2.5].map((reference) => ({
    quantity: "speed",
    measure,
    reference,
    tolerance: { relative: 0.01 },
  }));
  writeFileSync(
    join(cwd, "push.yaml"),
    JSON.stringify({ title: "A push", source: "Newton", case: "push.json", checks }),
  );
  const { status, stdout } = await silt(["validate", "--from", "."], { cwd });
  expect(stdout).toMatch(/speed +2 +2 +[+-]?0.00% +±1% +pass\nspeed +2.5 +2 +-20.00% +±1% +FAIL/);
  expect(status).toBe(1);
  expect((await silt(["validate", "ten-cat"], { cwd })).stderr).toMatch(/Did you mean ten-cate/);
});
