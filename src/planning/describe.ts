// What can be said of a case before it runs.

import { brief } from "../brief.js";
import type { Case } from "../case/case.js";
import { facetCount } from "../geometry/shapes/facets.js";
import { createBodies } from "../physics/bodies/bodies.js";
import { STABLE_CFL } from "../physics/flow/stability.js";
import { TimeStepControl } from "../physics/pace/time-step-control.js";
import { startingSpeed } from "./case-numbers.js";
import type { Plan } from "./plan.js";

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function describeLayout({ layout, threads }: Plan): string {
  const { cells, dimension } = layout.domain;
  const blocks = layout.counts.slice(0, dimension).join("x");
  return `${cells.slice(0, dimension).join(" × ")} cells as ${blocks} blocks on ${counted(threads, "thread")}`;
}

/** A row for the meshes that the run takes with fewer triangles, if there are any. */
export function describeCoarsening({ particles }: Case): [string, string][] {
  let [given, kept, furthest] = [0, 0, 0];
  for (const shape of new Set(particles.map((particle) => particle.shape))) {
    if (!shape?.coarsening || shape.outline.kind !== "mesh") continue;
    given += shape.coarsening.givenTriangles;
    kept += facetCount(shape.outline);
    furthest = Math.max(furthest, shape.coarsening.cells);
  }
  const text = `${counted(given, "triangle")}, of which ${kept.toLocaleString("en")} keep the surface within ${furthest} cells`;
  return kept < given ? [["Large meshes", text]] : [];
}

/** The first step as the run will take it, or nearly, and what is wrong with a fixed one. */
export function firstStep(definition: Case): { dt: number; warnings: string[] } {
  const stepControl = new TimeStepControl(definition);
  const { dt, cfl } = stepControl.start(startingSpeed(definition), createBodies(definition).summarise());
  const { viscosity } = stepControl;
  const { time, particles, coupling } = definition;
  const diverges = "so the run will probably diverge.";
  const faults: string[] = [];
  if (!viscosity.isStable(dt)) {
    const limit = brief(viscosity.explicitLimit);
    faults.push(`is above the viscous limit of ${limit}, ${diverges} Lower it, or set time.viscosity to auto.`);
  }
  if (cfl > STABLE_CFL) {
    faults.push(`gives a Courant number of ${brief(cfl, 3)}, above the limit of 1.73, ${diverges} Lower or remove it.`);
  }
  // The margin spares a step that was worked out by hand to be just at the limit.
  const accurate = Math.max(viscosity.explicitLimit, viscosity.implicitLimit);
  if (time.dt !== undefined && particles.length > 0 && viscosity.isImplicit(dt) && dt > 1.01 * accurate) {
    faults.push(
      `is above ${brief(accurate, 3)}, beyond which viscosity costs the ${coupling.method} coupling its accuracy. ` +
        "Lower or remove it, or check the result against a shorter step.",
    );
  }
  return { dt, warnings: faults.map((fault) => `time.dt = ${dt} ${fault}`) };
}
