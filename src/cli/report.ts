import type { Command } from "commander";
import { writeReport } from "../report/report.js";

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .description("write report.html for a run, finished or not")
    .argument("<dir>", "the run folder")
    .action((folder: string) => console.log(`Wrote ${writeReport(folder)}`));
}
