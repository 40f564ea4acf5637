import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { packagePath } from "../../src/package-path.js";
import { launch } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";

const page = readFileSync(packagePath("docs", "library.md"), "utf8");
const blocksOf = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);

test("the documented examples compile against the built package, and print what the page says", async () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packagePath(), join(cwd, "node_modules", "silt-dns"), "junction");
  const sources = blocksOf("ts");
  expect(sources.length).toBeGreaterThan(0);
  for (const [index, source] of sources.entries()) writeFileSync(join(cwd, `${index}.mts`), source);

  // The typed document is written by hand, so it must be shown to take every shipped case.
  const cases = readdirSync(packagePath("examples"))
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => `buildCase(${JSON.stringify(parse(readFileSync(packagePath("examples", name), "utf8")))});`);
  writeFileSync(join(cwd, "cases.mts"), ['import { buildCase } from "silt-dns";', ...cases].join("\n"));
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", skipLibCheck: true, types: [] };
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const node = (...parameters) => launch(process.execPath, parameters, { cwd }).ended;
  expect(await node(packagePath("node_modules", "typescript", "bin", "tsc"))).toMatchObject({ stdout: "", status: 0 });

  writeFileSync(join(cwd, "all.mjs"), sources.map((_, index) => `await import("./${index}.mjs");`).join("\n"));
  expect(await node("all.mjs")).toMatchObject({ stderr: "", stdout: blocksOf("text").join(""), status: 0 });
});
