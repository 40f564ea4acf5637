import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";

const filesIn = (folder) => readdirSync(packagePath(folder), { recursive: true }).map((name) => `${folder}/${name}`);
const read = (path) => readFileSync(packagePath(path), "utf8");

test("every source path that a page or a comment names exists", () => {
  const files = ["docs", "src", "services", "kernels"].flatMap(filesIn).filter((path) => /\.(md|ts)$/.test(path));
  const named = files.flatMap((path) => read(path).match(/(?<![\w./])(src|services|kernels|test)\/[\w/.-]*\w/g) ?? []);
  expect(named.length).toBeGreaterThan(50);
  expect(named.filter((path) => !existsSync(packagePath(path)))).toEqual([]);
});

test("the architecture page names every folder", () => {
  const folders = ["src", "services", "kernels"].flatMap(filesIn).filter((path) => !/\.\w+$|generated./.test(path));
  const page = read("docs/architecture.md");
  expect(folders.filter((path) => !new RegExp(`[\`/]${path.split(/[\\/]/).at(-1)}\``).test(page))).toEqual([]);
});
