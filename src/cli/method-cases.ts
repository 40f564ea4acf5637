// One case, loaded for each of several coupling methods.
import { InvalidArgumentError } from "commander";
import type { LoadedCase } from "../case/case.js";
import { isRecord } from "../case/document.js";
import { readCaseFile } from "../case/load.js";
import { applyOverride, parseOverride } from "../case/overrides.js";
import { InputError } from "../errors.js";
import { nearestName } from "../formula/nearest.js";
import { DEFAULT_METHOD, METHODS, type MethodName } from "../physics/methods/settings.js";
import { planRun } from "../planning/plan.js";
import { type CaseOptions, openCase } from "./options.js";

export function parseMethods(text: string): MethodName[] {
  const all = `The methods are ${METHODS.join(", ")}.`;
  return text.split(",").map((given, index, names) => {
    const name = given.trim();
    const method = METHODS.find((known) => known === name);
    if (name === "") throw new InvalidArgumentError(`Give names with one comma between them. ${all}`);
    if (!method) {
      throw new InvalidArgumentError(
        `There is no method "${name}". Did you mean ${nearestName(name, METHODS)}? ${all}`,
      );
    }
    if (names.findIndex((other) => other.trim() === name) < index)
      throw new InvalidArgumentError(`${name} is named twice. Name each method once.`);
    return method;
  });
}

/** Read without loading the case, which its own method may refuse. It is null if the case names none. */
function ownMethodOf(path: string, overrides: readonly string[]): unknown {
  const { value } = readCaseFile(path);
  const document = isRecord(value) ? overrides.map(parseOverride).reduce<unknown>(applyOverride, value) : undefined;
  const coupling = (isRecord(document) ? document.coupling : undefined) ?? {};
  return isRecord(coupling) ? (coupling.method ?? null) : undefined;
}

export type MethodCase = { method: MethodName; loaded?: LoadedCase; refusal?: string };

/** Throws if no method takes the case, as when the fault is the case's own. */
export async function loadForMethods(
  path: string,
  methods: readonly MethodName[],
  { set = [], ...layout }: CaseOptions,
): Promise<MethodCase[]> {
  const named = ownMethodOf(path, set);
  const own = named === null ? DEFAULT_METHOD : named;
  // A misspelt method is left in place, for the loader to refuse.
  const isKnown = METHODS.some((method) => method === own);
  const cases: MethodCase[] = [];
  for (const method of methods) {
    // The width means something else to each method, so it stays with the case's own.
    const width = method === own ? [] : ["coupling.width=null", "coupling.seal=null"];
    // Even the default is named, or a resume would take whatever method its folder holds.
    const changes = method === named || !isKnown ? [] : [...width, `coupling.method=${method}`];
    try {
      const loaded = await openCase(path, [...set, ...changes]);
      planRun(loaded.case, layout);
      cases.push({ method, loaded });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The user did not type these overrides, so a message must not point at them.
      const refusal = changes.reduce((text, change) => text.replace(`--set ${change}: `, `${path}: `), error.message);
      cases.push({ method, refusal });
    }
  }
  if (cases.some(({ loaded }) => loaded)) return cases;
  throw new InputError([...new Set(cases.map(({ refusal }) => refusal))].join("\n"));
}
