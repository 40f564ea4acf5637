import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { brief } from "../brief.js";
import { REPORT } from "../output/folder/run-contents.js";
import { SCRATCH, Scratch } from "../output/folder/scratch.js";
import { attempt } from "../output/folder/storage-failure.js";
import { readSummary, type Summary } from "../output/summary.js";
import { packageVersion } from "../version.js";
import { animationData } from "./animation-data.js";
import { bedSection } from "./bed-section.js";
import { flowSections, timingSections } from "./flow-sections.js";
import { renderPage } from "./page.js";
import type { PageData, Section } from "./page-data.js";
import { particleSection, profileSection } from "./particle-sections.js";
import { readSetup } from "./read-setup.js";
import { RunFiles } from "./run-files.js";
import { sampleSteps } from "./series-sample.js";
import { listedWarnings } from "./warnings.js";

const TONES: Record<Summary["status"], PageData["status"]["tone"]> = {
  running: "neutral",
  stopped: "neutral",
  finished: "good",
  diverged: "bad",
  failed: "bad",
};
const MOST_LISTED_CHARACTERS = 50_000;

/** A live page fetches its frames one by one, so they are left out of its data. */
export function reportData(files: RunFiles, isLive = false): PageData {
  const summary = readSummary(files.root);
  const setup = readSetup(files);
  const caseText = files.text("case.yaml") ?? "";
  const [lastParticles] = sampleSteps(files, "particles", [1]);
  const timing = timingSections(files, summary.recoveries);
  const isLong = caseText.length > MOST_LISTED_CHARACTERS;
  const setupSection: Section = {
    title: "Set-up",
    tables: [
      { head: ["Setting", "Value"], rows: setup.settings },
      { head: ["Dimensionless number", "Value"], rows: setup.numbers },
    ].filter(({ rows }) => rows.length > 0),
    listing: {
      title: isLong ? "The start of case.yaml" : "case.yaml",
      text: caseText.slice(0, MOST_LISTED_CHARACTERS),
    },
  };
  const [particles, drag] = [particleSection(files, setup, lastParticles), bedSection(files, setup)];
  return {
    title: setup.name,
    status: { text: summary.status, tone: TONES[summary.status] },
    facts: [
      ["Time", brief(summary.time)],
      ["Steps", summary.steps.toLocaleString("en")],
      ["Cells", setup.domain.cells.slice(0, setup.domain.dimension).join(" × ")],
      ["Particles", summary.particles.toLocaleString("en")],
      ["Blocks", summary.blocks.join(" × ")],
      ["Median step", `${brief(1000 * summary.secondsPerStep, 3)} ms`],
      ["Recoveries", String(timing.recoveries)],
    ],
    error: summary.error,
    warnings: listedWarnings(summary.warnings),
    film: animationData(files, setup, lastParticles, isLive),
    sections: [
      setupSection,
      // The drag is the main result of a bed, and a lesser one of other runs.
      ...(setup.bed?.fraction === undefined ? [...particles, ...drag] : [...drag, ...particles]),
      ...profileSection(files, setup, /^ {2}profiles:\s*\{?\s*axis: "?([xyz])/m.exec(caseText)?.[1] ?? "position"),
      ...flowSections(files, setup),
      ...timing.sections,
    ],
    footer: `Silt ${packageVersion()}. Values are in the case's own units.${summary.stateHash ? ` State hash ${summary.stateHash}.` : ""}`,
  };
}

/** Writes report.html from what a run folder holds, and returns its path. It takes no lock, so the run may be live. */
export function writeReport(folder: string): string {
  const page = renderPage(reportData(new RunFiles(folder)));
  const path = join(folder, REPORT);
  const scratch = new Scratch(folder);
  const created = attempt("write", path, () => mkdirSync(join(folder, SCRATCH), { recursive: true }));
  try {
    scratch.writeUnsynced(path, page);
  } finally {
    if (created !== undefined) scratch.removeIfEmpty();
  }
  return path;
}
