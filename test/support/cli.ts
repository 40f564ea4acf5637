import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/package-path.js";

export const SILT = packagePath("bin", "silt.js");

/** Starts a process that ends with the test. `output` grows as it prints. */
export function launch(command, parameters, { env, ...options } = {}) {
  const child = spawn(command, parameters, {
    ...options,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (data) => {
      output[stream] += data;
    });
  }
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  return { child, output, ended };
}

export function startSilt(parameters, options) {
  return launch(process.execPath, [SILT, ...parameters], options);
}

export function silt(parameters, options) {
  return startSilt(parameters, options).ended;
}

/** Polls until the condition gives something truthy, and returns that. A condition that throws is tried again. */
export async function until(condition, what = String(condition)) {
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(5)) {
    try {
      const result = await condition();
      if (result) return result;
    } catch {}
  }
  throw new Error(`gave up waiting for ${what}`);
}
