import { join } from "node:path";
import type { Command } from "commander";
import { planRun } from "../../services/plan.js";
import { runCase } from "../../services/run.js";
import { folderName } from "../case/name.js";
import { InputError } from "../errors.js";
import { brief, briefDuration } from "../output/brief.js";
import { describeLayout, firstStep } from "./describe.js";
import { Display } from "./display.js";
import { type CaseOptions, caseOptions, isOn, openCase, switchOption, valueOption } from "./options.js";
import { stopOnSignals } from "./signals.js";

interface Options extends CaseOptions {
  out?: string;
  resume?: boolean;
  overwrite?: boolean;
}

export function addRunCommand(program: Command): void {
  const command = program
    .command("run")
    .description("run a case")
    .argument("<case>", "a YAML or JSON case file")
    .addOption(valueOption("--out <dir>", "the run folder (default: runs/<name>)"))
    .addOption(switchOption("--resume", "go on from the newest sound checkpoint in the folder"))
    .addOption(switchOption("--overwrite", "replace the run that the folder holds"))
    .action(run);
  for (const option of caseOptions()) command.addOption(option);
}

function modeOf({ resume, overwrite }: Options): "new" | "resume" | "overwrite" {
  // A flag beats the environment.
  const resumes = !overwrite ? isOn("--resume", resume) : resume;
  const overwrites = !resume ? isOn("--overwrite", overwrite) : overwrite;
  if (resumes && overwrites) throw new InputError("--resume and --overwrite exclude each other. Give one of them.");
  if (resumes) return "resume";
  return overwrites ? "overwrite" : "new";
}

async function run(path: string, options: Options): Promise<void> {
  const started = performance.now();
  const display = new Display();
  const signal = stopOnSignals(() =>
    display.onNotice("info", "Stopping after this step. Interrupt again to quit at once."),
  );
  const mode = modeOf(options);
  const loaded = await openCase(path, options.set);
  const out = options.out ?? join("runs", folderName(loaded.case.name));
  const plan = planRun(loaded.case, options);
  for (const warning of [...loaded.warnings, ...firstStep(loaded.case).warnings]) display.onNotice("warning", warning);
  console.log(`${loaded.case.name}: ${describeLayout(plan)}`);
  const summary = await runCase(loaded, {
    ...options,
    out,
    mode,
    signal,
    onProgress: (progress) => display.onProgress(progress),
    onNotice: (level, message) => display.onNotice(level, message),
  }).finally(() => display.close());
  const ending = summary.status === "finished" ? "Finished" : "Stopped";
  const took = briefDuration((performance.now() - started) / 1000);
  console.log(`${ending} at step ${summary.steps} (t = ${brief(summary.time)}) after ${took}. Results are in ${out}.`);
  if (summary.status === "stopped" && loaded.case.checkpoint) console.log("Add --resume to go on.");
}
