// Where a case leaves a choice to Silt, a resumed run keeps the one that it began with.
import { DEFAULT_METHOD } from "../physics/methods/settings.js";
import { BALANCE_KEY } from "./balance.js";
import { isRecord } from "./document.js";
import { formatPath, type KeyPath } from "./origin.js";
import type { Override } from "./overrides.js";

type Physics = Record<string, string>;

export const SQUEEZE_ONLY_KEY = "contact.squeezeOnly";
export const OLD_BACKFLOW_KEY = "fluid.oldBackflow";

/** A value to put into the case. Its text says why, and is empty if there is nothing to tell. */
export type StoredChoice = Override;

function isNamed(document: unknown, path: KeyPath): boolean {
  const child = (parent: unknown, key: string | number): unknown =>
    isRecord(parent) || Array.isArray(parent) ? (parent as Record<string, unknown>)[key] : undefined;
  return (path.reduce(child, document) ?? null) !== null;
}

/** The choices that must be made before the case is first built, since without them it might be refused. */
export function storedUpFront(document: unknown, stored: Physics): StoredChoice[] {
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
 * The physics has `fluid.balanceWeight`, `fluid.oldBackflow`, `cutOff` and `contact.squeezeOnly` only where a run differs
 * from one with them set to true. So a stored run that lacks them has that setting, even if it is older than the keys.
 * One of ibm that lacks `coupling.seal` has that false.
 */
export function storedRules(document: unknown, physics: Physics, stored: Physics): StoredChoice[] {
  const choices = Object.keys(physics)
    .filter((key) => !(key in stored))
    .flatMap((key): StoredChoice[] => {
      if (key === SQUEEZE_ONLY_KEY) {
        const text = "the resumed run goes on as it began, with squeezed films only. A new run would have all films.";
        return [{ path: key.split("."), value: true, text }];
      }
      if (key === OLD_BACKFLOW_KEY) {
        const text =
          "the resumed run goes on as it began: any fluid that enters through an outflow loses too much pressure. " +
          "A new run would give it Bernoulli's.";
        return [{ path: key.split("."), value: true, text }];
      }
      if (key === "coupling.seal" && stored["coupling.method"] === "ibm") {
        const text =
          "the resumed run goes on as it began, and will switch markers off at contacts. A new run would seal them.";
        return [{ path: ["coupling", "seal"], value: false, text }];
      }
      const entry = /^particles\[(\d+)\]\.cutOff$/.exec(key)?.[1];
      if (key !== formatPath(BALANCE_KEY) && entry === undefined) return [];
      const [path, rule] = entry
        ? [
            ["particles", Number(entry), "cutOff"],
            "cut this body off at the periodic faces. A new run would give it images",
          ]
        : [
            BALANCE_KEY,
            "balance the particles' weight along periodic axes. A new run would let it rest on its support",
          ];
      return [{ path, value: true, text: `the resumed run goes on as it began, and will ${rule}.` }];
    });
  return choices.filter(({ path }) => !isNamed(document, path));
}
