import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import type { LoadedCase } from "../../src/case/case.js";
import { buildCase } from "../../src/case/load.js";
import { InputError } from "../../src/errors.js";

export const CUBE = {
  domain: { size: [1, 1, 1], cells: [64, 64, 64] },
  fluid: { viscosity: 0.01 },
  time: { end: 1 },
};

export const PLANAR = "domain={size: [1, 1], cells: [64, 64]}";
export const PERIODIC = "boundaries={x: periodic, y: periodic, z: periodic}";

export function cubeWith(...overrides: string[]): LoadedCase {
  return buildCase(CUBE, { overrides });
}

/** The message of the InputError that an action must throw. */
export async function refusalOf(action: () => unknown): Promise<string> {
  try {
    await action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return (error as InputError).message;
  }
  throw new Error("The input was accepted.");
}

/** Writes files to a folder that lasts for the test, and returns the path of the first. */
export function writeFiles(files: Record<string, string | Uint8Array>): string {
  const folder = mkdtempSync(join(tmpdir(), "silt-case-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}
