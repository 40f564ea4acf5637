// The table of the coupling methods in the docs.
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../../services/coordinator/run-log.js";
import { briefDuration } from "../../src/brief.js";
import { messageOf } from "../../src/errors.js";
import { textIfPresent } from "../../src/output/folder/files.js";
import { parseVersioned, versionedText } from "../../src/output/versioned.js";
import { packagePath } from "../../src/package-path.js";
import { METHODS, type MethodName } from "../../src/physics/methods/settings.js";
import { inChild } from "../timing.js";
import { COLUMNS, type Column, cellText, HEADINGS, type Result } from "./columns.js";
import { markdownTable, withTable } from "./markdown.js";

export interface TableOptions {
  methods?: MethodName[];
  columns?: Column[];
  out: string;
  again?: boolean;
  jobs: number;
  repeat: number;
  write?: boolean;
}

const PAGE = "docs/coupling.md";
const RESULTS_VERSION = 1;
/** The longest first, so that the jobs end together. */
const UNTIMED: Column[] = [
  "array-24",
  "ten-cate",
  "density",
  "array-16",
  "face-centred",
  "array-8",
  "added-mass",
  "damping",
  "ripple",
  "cubic",
];

/** The cells that are finished. Each is on disk as soon as it is known. */
class Results {
  private readonly path: string;
  private readonly cells: Record<string, Result>;

  constructor(folder: string) {
    mkdirSync(folder, { recursive: true });
    this.path = join(folder, "results.json");
    this.cells = parseVersioned(RESULTS_VERSION, textIfPresent(this.path)) ?? {};
  }

  get(column: Column, method: MethodName): Result | undefined {
    return this.cells[`${method} ${column}`];
  }

  set(column: Column, method: MethodName, result: Result): void {
    this.cells[`${method} ${column}`] = result;
    writeFileSync(`${this.path}.new`, versionedText(RESULTS_VERSION, this.cells));
    renameSync(`${this.path}.new`, this.path);
  }
}

/** A cost over that of ibm. The two take turns, so that a change in the machine's load reaches both. */
async function relativeCost(method: MethodName, repeat: number): Promise<Result> {
  const ratios: number[] = [];
  for (let turn = 0; turn < repeat && method !== "ibm"; turn++) {
    const seconds = await inChild<Result>("method", "cost", method);
    if (typeof seconds !== "number") return seconds;
    ratios.push(seconds / (await inChild<number>("method", "cost", "ibm")));
  }
  return method === "ibm" ? 1 : median(ratios);
}

export async function benchMethods(options: TableOptions): Promise<void> {
  const { methods = METHODS, columns = COLUMNS, again, jobs, repeat, write } = options;
  const pageWith = (table: string): string => withTable(textIfPresent(packagePath(PAGE)) ?? "", table, PAGE);
  // A page without the markers is refused before the work, not after it.
  if (write) pageWith("");
  const results = new Results(options.out);
  const wanted = (column: Column): [Column, MethodName][] =>
    methods.flatMap((method) =>
      columns.includes(column) && (again || results.get(column, method) === undefined) ? [[column, method]] : [],
    );
  const workThrough = async (queue: [Column, MethodName][]): Promise<void> => {
    for (let cell = queue.shift(); cell; cell = queue.shift()) {
      const [column, method] = cell;
      const started = performance.now();
      try {
        const result = await (column === "cost"
          ? relativeCost(method, repeat)
          : inChild<Result>("method", column, method));
        results.set(column, method, result);
        console.log(
          `${method}, ${column}: ${cellText(column, result)} (${briefDuration((performance.now() - started) / 1000)})`,
        );
      } catch (error) {
        // One broken method must not cost the others their results.
        console.error(`${method}, ${column} failed: ${messageOf(error)}`);
        process.exitCode = 1;
      }
    }
  };
  const queue = UNTIMED.flatMap(wanted);
  await Promise.all(Array.from({ length: jobs }, () => workThrough(queue)));
  await workThrough(wanted("cost"));
  const table = markdownTable([
    ["Method", ...COLUMNS.map((column) => HEADINGS[column])],
    ...METHODS.map((method) => [
      `\`${method}\``,
      ...COLUMNS.map((column) => cellText(column, results.get(column, method))),
    ]),
  ]);
  console.log(`\n${table}`);
  if (write) writeFileSync(packagePath(PAGE), pageWith(table));
}
