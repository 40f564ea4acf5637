import type { Case } from "../case/case.js";
import { resolutionAdvice } from "./advice.js";
import { firstStep } from "./describe.js";
import { expectedSpeeds } from "./expected-speeds.js";

/** What `silt check` would say against the result of a valid case. Its advice on speed is left out. */
export function reviewCase(definition: Case): string[] {
  return [...firstStep(definition).warnings, ...resolutionAdvice(definition.domain, expectedSpeeds(definition))];
}
