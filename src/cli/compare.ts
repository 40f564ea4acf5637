import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { RunOptions } from "../../services/run.js";
import type { LoadedCase } from "../case/case.js";
import { folderName } from "../case/name.js";
import { DivergedError, InputError } from "../errors.js";
import { remove } from "../output/folder/files.js";
import { checkContents, type OpenMode } from "../output/folder/run-contents.js";
import { RunFolder } from "../output/folder/run-folder.js";
import { readSummary } from "../output/summary.js";
import { METHODS, type MethodName } from "../physics/methods/settings.js";
import { reviewCase } from "../planning/advice.js";
import { readHistories } from "../studies/compare/histories.js";
import { COMPARISON_PAGE, mergedWarnings, writeComparisonPage } from "../studies/compare/page.js";
import { comparisonTable, type Outcome } from "../studies/compare/table.js";
import { ProgressDisplay, tabulate } from "./display.js";
import { log } from "./log.js";
import { loadForMethods, type MethodCase, parseMethods } from "./method-cases.js";
import {
  type CaseOptions,
  caseOptions,
  type FolderOptions,
  maxWallOption,
  modeOf,
  switchOption,
  valueOption,
} from "./options.js";
import { STOPPING_NOTICE, stopOnSignals } from "./signals.js";
import { runInStudy } from "./study-run.js";

interface Options extends CaseOptions, FolderOptions {
  methods?: MethodName[];
  maxWall?: number;
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command("compare")
    .description("run a case with several coupling methods, and plot them together")
    .argument("<case>", "a YAML or JSON case file")
    .action(compare);
  const options = [
    valueOption("--methods <a,b,...>", `from ${METHODS.join(", ")} (default: all)`).argParser(parseMethods),
    valueOption("--out <dir>", "holds a run folder for each method (default: runs/<name>-compare)"),
    switchOption("--resume", "go on with each method from its newest sound checkpoint"),
    switchOption("--overwrite", "replace the runs of these methods"),
    maxWallOption(),
    ...caseOptions(),
  ];
  for (const option of options) command.addOption(option);
}

/** A folder is refused before the first run, not hours later. Old runs go at once, so that no resume takes them up. */
function prepareFolders(out: string, methods: readonly MethodName[], mode: OpenMode): void {
  const folders = methods.map((method) => join(out, method)).filter((folder) => existsSync(folder));
  for (const folder of folders) checkContents(folder, mode);
  if (mode !== "overwrite" || folders.length === 0) return;
  for (const folder of folders) RunFolder.open(folder, mode).close();
  remove(join(out, COMPARISON_PAGE));
}

function warnOf(cases: readonly MethodCase[]): void {
  const warnings = cases.flatMap(({ method, loaded }) =>
    loaded ? [{ method, texts: [...loaded.warnings, ...reviewCase(loaded.case)] }] : [],
  );
  for (const text of mergedWarnings(warnings)) log("warning", text);
  for (const { method, refusal } of cases) if (refusal) log("warning", `${method} refuses the case: ${refusal}`);
}

async function runMethod(loaded: LoadedCase, display: ProgressDisplay, options: RunOptions): Promise<Outcome> {
  const { method } = loaded.case.coupling;
  const onNotice: ProgressDisplay["onNotice"] = (level, message) => display.onNotice(level, `${method}: ${message}`);
  const divergence = await runInStudy(loaded, display, { ...options, onNotice });
  if (divergence) onNotice("warning", divergence.message);
  const summary = readSummary(options.out);
  const histories = readHistories(options.out, loaded.case);
  return { method, status: summary.status, reason: summary.error, summary, histories };
}

async function compare(path: string, options: Options): Promise<void> {
  const { methods = METHODS, threads, blocks, maxWall: deadline } = options;
  let display = new ProgressDisplay();
  const signal = stopOnSignals(() => display.onNotice("info", STOPPING_NOTICE));
  const mode = modeOf(options);
  const cases = await loadForMethods(path, methods, options);
  const [definition] = cases.flatMap(({ loaded }) => loaded?.case ?? []);
  const out = options.out ?? join("runs", `${folderName(definition.name)}-compare`);
  prepareFolders(out, methods, mode);
  warnOf(cases);
  const outcomes = cases.map(
    ({ method, refusal }): Outcome => ({ method, status: refusal ? "refused" : "waiting", reason: refusal }),
  );
  const isStopped = (): boolean => signal.aborted || outcomes.some(({ status }) => status === "stopped");
  for (const [index, { method, loaded }] of cases.entries()) {
    if (!loaded || isStopped()) continue;
    display = new ProgressDisplay(`${method}: `);
    const runOptions = { out: join(out, method), mode, threads, blocks, signal, deadline };
    outcomes[index] = await runMethod(loaded, display, runOptions);
    // All the methods take long, so the page grows as they finish.
    writeComparisonPage(out, definition, outcomes);
  }
  const { head, rows, notes } = comparisonTable(outcomes);
  console.log(["", tabulate([head, ...rows]), "", ...notes].join("\n"));
  if (outcomes.some(({ summary }) => summary)) console.log(`The runs are in ${out}, with plots in ${COMPARISON_PAGE}.`);
  const named = (status: Outcome["status"]): string =>
    outcomes.flatMap((outcome) => (outcome.status === status ? outcome.method : [])).join(", ");
  if (isStopped()) log("info", "Add --resume to go on.");
  else if (named("diverged")) throw new DivergedError(`Diverged: ${named("diverged")}. See the warnings above.`);
  else if (named("refused")) throw new InputError(`Refused by ${named("refused")}. See the warnings above.`);
}
