import { join } from "node:path";
import { writePage } from "../../report/page.js";
import type { Section } from "../../report/page-data.js";
import { packageVersion } from "../../version.js";

export const VALIDATION_PAGE = "validation.html";

export interface EntryOutcome {
  section: Section;
  /** One for each row of its table. */
  passes: boolean[];
}

/** Writes the page of plots beside the run folders. */
export function writeValidationPage(folder: string, outcomes: readonly EntryOutcome[]): void {
  const passes = outcomes.flatMap((outcome) => outcome.passes);
  const failed = passes.filter((passed) => !passed).length;
  writePage(join(folder, VALIDATION_PAGE), {
    title: "Validation",
    status: failed === 0 ? { text: "within tolerance", tone: "good" } : { text: `${failed} failed`, tone: "bad" },
    facts: [
      ["Benchmarks", String(outcomes.length)],
      ["Checks passed", `${passes.length - failed} of ${passes.length}`],
    ],
    sections: outcomes.map(({ section }) => section),
    footer: `Silt ${packageVersion()}.`,
  });
}
