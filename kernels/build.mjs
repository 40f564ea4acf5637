// Compiles the kernels to dist/kernels.wasm, and the elementary functions to dist/elementary.wasm.
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import compiler from "assemblyscript/asc";
import { declareAs } from "./declare.mjs";
import { rotateLoops } from "./rotate-loops.mjs";

// TypeScript has no decorators on functions, so the sources write @inline as a comment, and the linter can read them.
async function readSource(name, folder) {
  const text = await readFile(resolve(folder, name), "utf8").catch(() => null);
  return text?.replace(/^\/\/ @inline$/gm, "@inline") ?? null;
}

async function compile(entry, target, options, transforms = []) {
  const common = ["--outFile", target, "--optimizeLevel", "3", "--noAssert", "--runtime", "stub", "--use", "abort="];
  const { error } = await compiler.main([entry, ...common, ...options.flat()], {
    readFile: readSource,
    stderr: process.stderr,
    transforms,
  });
  if (error) process.exit(1);
}

const options = [
  ["--shrinkLevel", "0", "--enable", "simd"],
  // The host owns the memory and allocates in it, so the module needs no runtime and no imports but that.
  ["--importMemory"],
  // Keeps function names for profilers.
  ["--debug"],
  // Warning 112 is about SIMD values at the module's edge, but it is also given for exports between files.
  ["--disableWarning", "112"],
];
await compile("kernels/index.ts", "dist/kernels.wasm", options, [
  rotateLoops,
  declareAs("Kernels", "src/grid/generated/kernels.ts"),
]);
// From this level on, the library takes its versions without tables. Any memory would reserve 10 GB of address space.
await compile(
  "kernels/elementary.ts",
  "dist/elementary.wasm",
  ["--shrinkLevel", "1", "--noExportMemory"],
  [declareAs("Elementary", "src/math/generated/elementary.ts")],
);
