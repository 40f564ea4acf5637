import type { Command } from "commander";
import { brief } from "../brief.js";
import { product } from "../grid/domain.js";
import { advise } from "../planning/advice.js";
import { describeNumbers } from "../planning/case-numbers.js";
import { describeCoarsening, describeLayout, firstStep } from "../planning/describe.js";
import { planRun } from "../planning/plan.js";
import { tabulate } from "./display.js";
import { type CaseOptions, caseOptions, openCase } from "./options.js";

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("validate and describe a case without running it")
    .argument("<case>", "a YAML or JSON case file")
    .action(check);
  for (const option of caseOptions()) command.addOption(option);
}

async function check(path: string, options: CaseOptions): Promise<void> {
  const loaded = await openCase(path, options.set);
  const { name, domain, time } = loaded.case;
  const plan = planRun(loaded.case, options);
  const { dt, warnings } = firstStep(loaded.case);
  const { rows, advice } = advise(loaded.case, plan.threads, plan);
  const kind = time.dt === undefined ? `at first, adaptive with cfl ${time.cfl}` : "fixed";
  console.log(
    tabulate([
      ["Case", name],
      ["Cells", `${product(domain.cells).toLocaleString("en")} of size ${brief(domain.spacing)}`],
      ["Layout", describeLayout(plan)],
      ["Time step", `${brief(dt, 3)} ${kind}`],
      ...rows,
      ...describeCoarsening(loaded.case),
      ...describeNumbers(loaded.case),
    ]),
  );
  for (const warning of [...loaded.warnings, ...warnings, ...plan.warnings]) console.log(`warning: ${warning}`);
  for (const line of advice) console.log(`advice: ${line}`);
  console.log("The case is valid.");
}
