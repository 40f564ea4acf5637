import { Command, CommanderError } from "commander";
import { messageOf, SiltError } from "../errors.js";
import { fitAddressSpace } from "../planning/machine/address-space.js";
import { usableCores } from "../planning/machine/cores.js";
import { packageVersion } from "../version.js";
import { addCheckCommand } from "./check.js";
import { addCompareCommand } from "./compare.js";
import { addControlCommands } from "./control.js";
import { closeStrayDebugger } from "./first-signals.js";
import { addInitCommand } from "./init.js";
import { log } from "./log.js";
import type { CaseOptions } from "./options.js";
import { addReportCommand } from "./report.js";
import { addRunCommand } from "./run.js";
import { addValidateCommand } from "./validate.js";
import { addViewCommand } from "./view.js";
import { addWorkerCommand } from "./worker.js";

// Node.js may have been slow to act on an early signal.
closeStrayDebugger();

const program = new Command("silt")
  .description("Particle-resolved simulation of incompressible flow")
  .version(packageVersion())
  .exitOverride();
program.showHelpAfterError("Add --help to see the usage.");
program.hook("preAction", (_, command) => {
  const { threads = usableCores(), blocks = [] } = command.opts<CaseOptions>();
  const blockCount = blocks.reduce((count, along) => count * along, 1);
  fitAddressSpace(Math.max(threads, blockCount));
});
addRunCommand(program);
addCheckCommand(program);
addCompareCommand(program);
addInitCommand(program);
addReportCommand(program);
addViewCommand(program);
addValidateCommand(program);
addWorkerCommand(program);
addControlCommands(program);

// A closed pipe or a full disk behind the log must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof SiltError) {
    log("error", error.message);
    process.exitCode = error.exitStatus;
  } else {
    log("error", `Silt failed unexpectedly: ${messageOf(error)}. Set SILT_DEBUG=1 to see where.`);
    if (process.env.SILT_DEBUG) console.error(error);
    process.exitCode = 1;
  }
}

// Left to itself, Node.js drops its signal handlers before it ends, and a late SIGUSR1 or SIGHUP would then kill it.
process.once("beforeExit", () => process.exit());
