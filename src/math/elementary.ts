// Math's own powers and transcendental functions differ between releases of Node.js, and between processors.
// These are plain arithmetic or WebAssembly, so they give the same bits everywhere.
import { readFileSync } from "node:fs";
import { packagePath } from "../package-path.js";
import type { Elementary } from "./generated/elementary.js";
import { turnedSine } from "./sine.js";

const compiled = new WebAssembly.Module(readFileSync(packagePath("dist", "elementary.wasm")));

export const { asin, acos, atan, atan2, sinh, cosh, tanh, exp, expm1, log, log1p, log2, log10, cbrt, power } =
  new WebAssembly.Instance(compiled).exports as unknown as Elementary;

export function sin(angle: number): number {
  return Math.sign(angle) * turnedSine(Math.abs(angle), 0);
}

export function cos(angle: number): number {
  return turnedSine(Math.abs(angle), 1);
}

export function tan(angle: number): number {
  return sin(angle) / cos(angle);
}
