import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { transformWithEsbuild } from "vite";
import { onTestFinished } from "vitest";
import type { OpenMode } from "../../src/output/folder/run-contents.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import type { Summary } from "../../src/output/summary.js";

export const SUMMARY: Summary = {
  status: "running",
  steps: 40,
  time: 0.1 + 0.2,
  cells: 512,
  particles: 1,
  blocks: [1, 1, 2],
  secondsPerStep: 0.01,
  recoveries: 0,
  stateHash: null,
};

export function temporaryFolder(): string {
  const path = mkdtempSync(join(tmpdir(), "silt-test-"));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

export function openFolder(path: string = temporaryFolder(), mode: OpenMode = "new"): RunFolder {
  const folder = RunFolder.open(path, mode);
  onTestFinished(() => folder.close());
  return folder;
}

export function put(root: string, name: string, content: string | Uint8Array = name): void {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), content);
}

/** Every file below a folder with its content, and every folder with none. */
export function contentsOf(root: string): Record<string, string> {
  const contents: Record<string, string> = {};
  for (const entry of readdirSync(root, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    contents[path.slice(root.length + 1)] = entry.isFile() ? readFileSync(path, "latin1") : "";
  }
  return contents;
}

/** Hands the values over in one reused buffer, as the engine may. */
export async function* chunksOf(values: ArrayLike<number>, size = 5): AsyncGenerator<Float64Array> {
  const all = Float64Array.from(values);
  const buffer = new Float64Array(size + 1);
  for (let start = 0; start < all.length; start += size) {
    const part = all.subarray(start, start + size);
    buffer.set(part, 1);
    yield buffer.subarray(1, 1 + part.length);
  }
}

/** Compiles the file layer for child processes, so that these tests need no build. */
export async function compileFileLayer(): Promise<string> {
  const source = fileURLToPath(new URL("../../src", import.meta.url));
  const target = temporaryFolder();
  const names = readdirSync(join(source, "output"), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => join("output", name));
  await Promise.all(
    ["errors.ts", "grid/domain.ts", "grid/stopwatch.ts", ...names].map(async (name) => {
      const { code } = await transformWithEsbuild(readFileSync(join(source, name), "utf8"), join(source, name));
      put(target, name.replace(/\.ts$/, ".js"), code);
    }),
  );
  put(target, "package.json", '{ "type": "module" }');
  return target;
}

export interface Child {
  process: ChildProcessWithoutNullStreams;
  nextLine(): Promise<string>;
  kill(): Promise<void>;
}

/** Runs a script with the file layer in scope. In `shell`, "$@" stands for the command. */
export function startChild(compiled: string, script: string, shell = 'exec "$@"'): Child {
  const imports = `
    import { CheckpointStore } from "./output/checkpoint/store.js";
    import { RunFolder } from "./output/folder/run-folder.js";
    import { SeriesFile } from "./output/series/series-file.js";
    import { writeSummary } from "./output/summary.js";`;
  const command = [process.execPath, "--input-type=module", "--eval", imports + script];
  const child = spawn("sh", ["-c", shell, "sh", ...command], { cwd: compiled });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  child.stderr.pipe(process.stderr, { end: false });
  const kill = async (): Promise<void> => {
    child.kill("SIGKILL");
    await exited;
  };
  onTestFinished(kill);
  return { process: child, nextLine: async () => (await lines.next()).value, kill };
}
