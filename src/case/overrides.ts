import { InputError } from "../errors.js";
import { isRecord, parseDocument } from "./document.js";
import { MAX_NESTING } from "./limits.js";
import { formatPath, type KeyPath, parsePath } from "./origin.js";

/** One `--set key.path=value`. */
export interface Override {
  text: string;
  path: KeyPath;
  value: unknown;
}

/** Keys of one map that exclude each other, so that setting one drops the others. */
const EXCLUSIVE_KEYS = [
  ["dt", "cfl"],
  ["viscosity", "kinematicViscosity"],
  ["everySteps", "every", "everyMinutes"],
  ["count", "volumeFraction"],
  ["position", "random", "lattice", "file"],
];

export function parseOverride(text: string): Override {
  const refuse = (message: string): InputError => new InputError(`--set ${text}: ${message}`);
  const equals = text.indexOf("=");
  const path = parsePath(text.slice(0, Math.max(equals, 0)).trim());
  if (path.includes("") || path.length > MAX_NESTING) throw refuse("write key.path=value, as in time.end=2.");
  const source = text.slice(equals + 1).trim();
  if (source === "") throw refuse("the value is missing. Give one, or null to remove the key.");
  const { value } = parseDocument(source, (_line, message) => refuse(message));
  return { text, path, value };
}

/** A copy of the document with the override applied. A key set to null stays, so that its spelling is checked. */
export function applyOverride(document: unknown, { text, path, value }: Override): unknown {
  function replace(current: unknown, depth: number): unknown {
    if (depth === path.length) return value;
    const key = path[depth];
    const parent = formatPath(path.slice(0, depth)) || "the case";
    const last = depth === path.length - 1;
    const refuse = (message: string): InputError => new InputError(`--set ${text}: ${parent} ${message}`);

    if (typeof key === "number") {
      if (!Array.isArray(current)) throw refuse("is not a list in this case. Set it as a whole.");
      // One past the end appends a whole item.
      if (key > current.length || (key === current.length && !last)) {
        throw refuse(`has no item ${key}: it has ${current.length}, counted from 0. Choose one of those.`);
      }
      return current.toSpliced(key, 1, replace(current[key], depth + 1));
    }
    if (Array.isArray(current)) throw refuse(`is a list. Name an item by its number, as in ${parent}.0.`);
    if (value === null && current !== undefined && !isRecord(current)) return current;

    const map = isRecord(current) ? current : expandShorthand(current, parent);
    const dropped = value === null ? [] : displacedKeys(key, parent, last);
    const kept = Object.entries(map).filter(([name]) => !dropped.includes(name));
    return Object.fromEntries([...kept, [key, replace(Object.hasOwn(map, key) ? map[key] : undefined, depth + 1)]]);
  }
  return replace(document, 0);
}

function expandShorthand(value: unknown, path: string): Record<string, unknown> {
  if (typeof value !== "string") return {};
  if (path.startsWith("boundaries.")) return { type: value };
  return path === "output.profiles" ? { axis: value } : {};
}

function displacedKeys(key: string, parent: string, last: boolean): string[] {
  // Face keys beat their axis key, so they would hide an override of the whole axis.
  if (parent === "boundaries") return last ? [`${key}-`, `${key}+`] : [];
  return EXCLUSIVE_KEYS.find((group) => group.includes(key))?.filter((other) => other !== key) ?? [];
}
