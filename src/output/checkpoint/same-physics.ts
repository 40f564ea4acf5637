import { InputError } from "../../errors.js";

/** A formula with no variable is stored as its value, whose last bits were once up to the release of Node.js. */
const ROUND_OFF = 1e-14;

/** Each is a word, a number or a list of them. */
function isAlike(stored = "", given = ""): boolean {
  const [first, second] = [stored, given].map((text) => text.replace(/^\[|\]$/g, "").split(", "));
  const isNear = (one: number, other: number): boolean =>
    Math.abs(one - other) <= ROUND_OFF * Math.min(Math.abs(one), Math.abs(other));
  return (
    first.length === second.length &&
    first.every(
      (part, index) =>
        part === second[index] || isNear(Number(part || Number.NaN), Number(second[index] || Number.NaN)),
    )
  );
}

export function checkSamePhysics(stored: Record<string, string>, given: Record<string, string>): void {
  const changed = [...new Set([...Object.keys(given), ...Object.keys(stored)])].filter(
    (key) => !isAlike(stored[key], given[key]),
  );
  if (changed.length === 0) return;
  const shown = changed
    .slice(0, 5)
    .map((key) => `${key} was ${stored[key] ?? "not set"} and is now ${given[key] ?? "not set"}`);
  throw new InputError(
    `Cannot resume with changed physics: ${shown.join("; ")}${changed.length > shown.length ? "; and more" : ""}. ` +
      "Only time, output and checkpoint may change. Undo the change, or start anew with another --out or --overwrite.",
  );
}
