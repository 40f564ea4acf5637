// Runs `silt check` and `silt run` on each case, as a user would, and compares them.
import { execFile } from "node:child_process";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { brief, briefBytes } from "../../src/brief.js";
import { packagePath } from "../../src/package-path.js";
import { inScratchFolder } from "../timing.js";
import { ESTIMATED_CASES, MESHES } from "./cases.js";
import { stlOf } from "./meshes.js";

/** The factors within which the estimates should be. */
const ALLOWED = { seconds: 3, bytes: 1.5 };
const UNITS: Record<string, number> = { s: 1, min: 60, h: 3600, MB: 1e6, GB: 1e9 };
const USAGE = pathToFileURL(packagePath("dist", "bench", "estimates", "usage.js")).href;

export interface Comparison {
  estimated: { seconds: number; bytes: number };
  measured: { seconds: number; bytes: number; cpuSeconds: number };
}

/** The sum of the amounts in a row of the table that `silt check` prints. */
function amountIn(table: string, row: string): number {
  const [line] = new RegExp(`^${row} .*`, "m").exec(table) ?? [""];
  return [...line.matchAll(/([\d.]+) (s|min|h|MB|GB)\b/g)].reduce(
    (sum, [, value, unit]) => sum + Number(value) * UNITS[unit],
    0,
  );
}

export async function compareEstimates(name: string, folder: string): Promise<Comparison> {
  const { document, threads = 1 } = ESTIMATED_CASES[name];
  const text = JSON.stringify(document);
  writeFileSync(join(folder, "case.json"), text);
  for (const [file, create] of Object.entries(MESHES))
    if (text.includes(file) && !existsSync(join(folder, file))) writeFileSync(join(folder, file), stlOf(create()));
  const silt = async (...words: string[]): Promise<string> => {
    const all = ["--import", USAGE, packagePath("bin", "silt.js"), ...words, "case.json", "--threads", `${threads}`];
    return (await promisify(execFile)(process.execPath, all, { cwd: folder })).stdout;
  };
  const table = await silt("check");
  const started = performance.now();
  const printed = await silt("run", "--out", "run");
  const seconds = (performance.now() - started) / 1000;
  rmSync(join(folder, "run"), { recursive: true });
  return {
    estimated: { seconds: amountIn(table, "Run time"), bytes: amountIn(table, "Memory") },
    measured: { ...JSON.parse(printed.slice(printed.lastIndexOf("{"))), seconds },
  };
}

export async function benchEstimates(names: string[]): Promise<void> {
  const print = ([name, ...cells]: string[]): void =>
    console.log(name.padEnd(18) + cells.map((cell) => cell.padStart(11)).join(""));
  print(["Case", "Estimate", "Run", "Ratio", "CPU", "Estimate", "Peak", "Ratio"]);
  let misses = 0;
  await inScratchFolder(async (folder) => {
    for (const name of names) {
      const { estimated, measured } = await compareEstimates(name, folder);
      const [time, memory] = (["seconds", "bytes"] as const).map((key) => {
        const ratio = estimated[key] / measured[key];
        const isMiss = !(Math.max(ratio, 1 / ratio) <= ALLOWED[key]);
        if (isMiss) misses++;
        return `${isMiss ? "! " : ""}${ratio.toFixed(2)}`;
      });
      const [expected, took, used] = [estimated.seconds, measured.seconds, measured.cpuSeconds].map(
        (each) => `${brief(each, 2)} s`,
      );
      print([name, expected, took, time, used, briefBytes(estimated.bytes), briefBytes(measured.bytes), memory]);
    }
  });
  console.log(
    `${misses} of ${2 * names.length} estimates miss by more than ${ALLOWED.seconds} in time or ${ALLOWED.bytes} in memory.`,
  );
  if (misses > 0) process.exitCode = 1;
}
