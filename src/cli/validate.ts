import { join } from "node:path";
import type { Command } from "commander";
import { brief, briefDuration } from "../brief.js";
import type { Case } from "../case/case.js";
import { packagePath } from "../package-path.js";
import type { Chart } from "../report/page-data.js";
import { type Entry, overridesOf, readEntries } from "../studies/validate/entry.js";
import { takeMeasure } from "../studies/validate/measures.js";
import { type EntryOutcome, VALIDATION_PAGE, writeValidationPage } from "../studies/validate/page.js";
import { chartsOf, type MeasuredRun } from "../studies/validate/plots.js";
import { judge } from "../studies/validate/verdict.js";
import { ProgressDisplay, tabulate } from "./display.js";
import { openCase, threadsOption } from "./options.js";
import { runInStudy } from "./study-run.js";

interface Options {
  out: string;
  from?: string;
  threads?: number;
  list?: boolean;
}

export function addValidateCommand(program: Command): void {
  program
    .command("validate")
    .description("run published benchmarks and compare the results")
    .argument("[name...]", "benchmarks to run (default: all)")
    .option("--list", "list the benchmarks")
    .option("--out <dir>", "where to put the run folders, replacing earlier ones", join("runs", "validation"))
    .option("--from <dir>", "a folder of your own entries, in place of Silt's")
    .addOption(threadsOption())
    .action(validate);
}

async function validate(names: string[], options: Options): Promise<void> {
  const entries = readEntries(options.from ?? packagePath("validation"), names);
  if (options.list) {
    console.log(tabulate(entries.map(({ name, title }) => [name, title])));
    return;
  }
  const outcomes: EntryOutcome[] = [];
  for (const entry of entries) {
    outcomes.push(await validateEntry(entry, options));
    // All the entries take long, so the page grows as they finish.
    writeValidationPage(options.out, outcomes);
  }
  const passes = outcomes.flatMap((outcome) => outcome.passes);
  const failed = passes.filter((passed) => !passed).length;
  console.log(
    `${passes.length - failed} of ${passes.length} checks are within tolerance. The runs are in ${options.out}, with plots in ${VALIDATION_PAGE}.`,
  );
  if (failed > 0) process.exitCode = 1;
}

/** Returns nothing if the run diverges, which fails its checks and lets the other entries run. */
async function runBenchmark(entry: Entry, run: string, { out, threads }: Options): Promise<[string, Case] | undefined> {
  const isAlone = Object.keys(entry.runs).length === 1;
  const folder = join(out, isAlone ? entry.name : `${entry.name}-${run}`);
  const loaded = await openCase(entry.case, overridesOf(entry, run));
  const display = new ProgressDisplay(isAlone ? "" : `${run}: `);
  const divergence = await runInStudy(loaded, display, { out: folder, mode: "overwrite", threads });
  if (divergence) display.onNotice("warning", divergence.message);
  return divergence ? undefined : [folder, loaded.case];
}

async function validateEntry(entry: Entry, options: Options): Promise<EntryOutcome> {
  const started = performance.now();
  const [title, source] = [`${entry.name}: ${entry.title}`, `Reference: ${entry.source}`];
  console.log(`${title}\n${source}`);
  const runs = new Map<string, [string, Case] | undefined>();
  for (const run of Object.keys(entry.runs)) runs.set(run, await runBenchmark(entry, run, options));
  const head = ["Quantity", "Reference", "Result", "Error", "Tolerance", ""];
  const rows: string[][] = [];
  const passes: boolean[] = [];
  const charts: Chart[] = [];
  for (const check of entry.checks) {
    const names = check.runs ?? [...runs.keys()];
    const measured = new Map<string, MeasuredRun>();
    for (const name of names) {
      const run = runs.get(name);
      if (!run) continue;
      const value = await takeMeasure(check.measure, ...run);
      measured.set(name, { name: runs.size === 1 ? "computed" : name, folder: run[0], definition: run[1], value });
    }
    const results: [string, number][] = [];
    for (const group of check.combine ? [names] : names.map((name) => [name])) {
      const values = group.map((name) => measured.get(name)?.value ?? Number.NaN);
      const { result, error, tolerance, passed } = judge(check, values);
      const label = group.length < names.length ? `${check.quantity} (${group})` : check.quantity;
      rows.push([label, brief(check.reference, 5), brief(result, 5), error, tolerance, passed ? "pass" : "FAIL"]);
      passes.push(passed);
      results.push([runs.size === 1 ? entry.name : group.join(", "), result]);
    }
    charts.push(...chartsOf(check, [...measured.values()], results));
  }
  console.log(`${tabulate([head, ...rows])}\nTook ${briefDuration((performance.now() - started) / 1000)}.\n`);
  return { section: { title, notes: [source], tables: [{ head, rows }], charts }, passes };
}
