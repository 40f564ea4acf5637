// What can be said of a case before it runs.

import { startingSpeed } from "../../services/case-numbers.js";
import { Pace } from "../../services/coordinator/pace.js";
import type { Plan } from "../../services/plan.js";
import { createBodies } from "../../services/registry/registry.js";
import type { Case } from "../case/case.js";
import { STABLE_CFL } from "../flow/time-step.js";
import { brief } from "../output/brief.js";

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeLayout({ layout, threads }: Plan): string {
  const { cells, dimension } = layout.domain;
  const blocks = layout.counts.slice(0, dimension).join("x");
  return `${cells.slice(0, dimension).join(" × ")} cells as ${blocks} blocks on ${counted(threads, "thread")}`;
}

/** The first step as the run will take it, or nearly, and what is wrong with a fixed one. */
export function firstStep(definition: Case): { dt: number; viscousLimit: number; warnings: string[] } {
  const pace = new Pace(definition);
  const { dt, cfl } = pace.start(startingSpeed(definition), createBodies(definition).summarise());
  const viscousLimit = pace.viscosity.explicitLimit;
  const faults = [
    ...(!pace.viscosity.isStable(dt) ? [`is above the viscous limit of ${brief(viscousLimit)}`] : []),
    ...(cfl > STABLE_CFL ? [`gives a Courant number of ${brief(cfl, 3)}, above the limit of 1.73`] : []),
  ];
  const warnings = faults.map(
    (fault) => `time.dt = ${dt} ${fault}, so the run will probably diverge. Lower or remove it.`,
  );
  return { dt, viscousLimit, warnings };
}
