// Where a case leaves a choice to Silt, a resumed run keeps the one that it began with.
import { DEFAULT_METHOD } from "../physics/methods/settings.js";
import type { LoadedCase } from "./case.js";
import { isRecord } from "./document.js";
import { type KeyPath, parsePath } from "./origin.js";
import type { Override } from "./overrides.js";

export type Physics = LoadedCase["physics"];

/** A value to put into the case. Its text says why, and is empty if there is nothing to tell. */
export type StoredChoice = Override;

const AS_BEGUN = "the resumed run goes on as it began";

/** By key: the value with which a run behaves as it did before the key existed, and what a resume says of that. */
const OLD_RULES: Record<string, [value: boolean, text: string]> = {
  "contact.squeezeOnly": [true, `${AS_BEGUN}, with squeezed films only. A new run would have all films.`],
  "fluid.oldBackflow": [
    true,
    `${AS_BEGUN}: any fluid that enters through an outflow loses too much pressure. A new run would give it Bernoulli's.`,
  ],
  "fluid.balanceWeight": [
    true,
    `${AS_BEGUN}, and will balance the particles' weight along periodic axes. A new run would let it rest on its support.`,
  ],
  "coupling.seal": [false, `${AS_BEGUN}, and will switch markers off at contacts. A new run would seal them.`],
  "particles[].cutOff": [
    true,
    `${AS_BEGUN}, and will cut this body off at the periodic faces. A new run would give it images.`,
  ],
};

function isNamed(document: unknown, path: KeyPath): boolean {
  const child = (parent: unknown, key: string | number): unknown =>
    isRecord(parent) || Array.isArray(parent) ? (parent as Record<string, unknown>)[key] : undefined;
  return (path.reduce(child, document) ?? null) !== null;
}

/** The choices that must be made before the case is first built, since without them it might be refused. */
export function choicesBeforeBuild(document: unknown, stored: Physics): StoredChoice[] {
  return [...storedMethod(document, stored), ...storedEntries(document, stored)];
}

/**
 * A stored run's particles have been accepted, whatever their size. Its physics has `oldTable` only where that is
 * false and matters. Both keys are dropped again from entries on which they have no effect.
 */
function storedEntries(document: unknown, stored: Physics): StoredChoice[] {
  if (!isRecord(document) || !Array.isArray(document.particles)) return [];
  const value = document.particles.map((entry: unknown, index) => {
    if (!isRecord(entry)) return entry;
    const isOld = isNamed(entry, ["file"]) && !(`particles[${index}].oldTable` in stored);
    return { ...entry, allowUnresolved: true, oldTable: entry.oldTable ?? (isOld || null) };
  });
  return [{ path: ["particles"], value, text: "" }];
}

/** The stored method and its width, for a case that names no method. */
function storedMethod(document: unknown, stored: Physics): StoredChoice[] {
  // A section of the wrong kind is left for the schema to refuse.
  if (!isRecord(document) || !isRecord(document.coupling ?? {}) || isNamed(document, ["coupling", "method"])) return [];
  const { "coupling.method": method, "coupling.width": width } = stored;
  const text = `the resumed run keeps its method, ${method}. A new run would use ${DEFAULT_METHOD}.`;
  const choices = [{ path: ["coupling", "method"], value: method, text: method === DEFAULT_METHOD ? "" : text }];
  if (width === undefined || isNamed(document, ["coupling", "width"])) return choices;
  return [...choices, { path: ["coupling", "width"], value: width, text: "" }];
}

/**
 * The physics has the keys of OLD_RULES only where a run differs from one with their old values. So a stored run that
 * lacks one has that value, even if it is older than the key.
 */
export function choicesOfOldRules(document: unknown, physics: Physics, stored: Physics): StoredChoice[] {
  return Object.keys(physics).flatMap((key) => {
    const [value, text] = OLD_RULES[key.replace(/\d+/, "")] ?? [];
    if (!text || key in stored || (key === "coupling.seal" && stored["coupling.method"] !== "ibm")) return [];
    const path = parsePath(key);
    return isNamed(document, path) ? [] : { path, value, text };
  });
}
