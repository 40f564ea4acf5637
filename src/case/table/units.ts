import type { Refuse } from "../document.js";
import { POSITION, SPIN, VELOCITY } from "./columns.js";

const LENGTH_UNIT = "[nµμumcdk]?m|in|ft";
/** A length's unit without brackets, as in x_mm or x/mm. */
export const UNIT_SUFFIX = new RegExp(`^(x|y|z|diameter|radius|dp|d_p|dia|diam|rad)[ _/]+(${LENGTH_UNIT})$`, "i");
const LONE_UNIT = new RegExp(`^([([].*[)\\]]|${LENGTH_UNIT}|-|(micro|milli|centi)?met(er|re)s?|microns?)$`, "i");
/** The length in the unit of a velocity (mm/s, m s-1) or a density (g/cm3, kg m^-3). */
const LENGTH_WITHIN = new RegExp(`^(${LENGTH_UNIT})[ /.*·]|[ /.*·](${LENGTH_UNIT})(\\^|\\*\\*)?[-⁻]?[3³]$`);

const KINDS = { lengths: [...POSITION, "diameter", "radius"], velocities: VELOCITY, spins: SPIN };

/** The units in the row under the header, or undefined if it is an ordinary row, sound or not. */
export function unitsInRow(fields: string[], names: (string | undefined)[]): string[] | undefined {
  if (!["x", "y"].every((name) => LONE_UNIT.test(fields[names.indexOf(name)] ?? ""))) return undefined;
  return fields.map((field) => field.replace(/^[([](.*)[)\]]$/, "$1").trim());
}

/** One scale serves all lengths, so the units that a table states must agree. Each row has a unit, or none, per column. */
export function checkUnits(
  names: (string | undefined)[],
  rows: (string | undefined)[][],
  line: number,
  { refuse, isScaled }: { refuse: Refuse; isScaled?: boolean },
): void {
  const unitsOf = (columns: readonly string[]): string[] => {
    const stated = rows.flatMap((units) => units.filter((_, field) => columns.includes(names[field] ?? "")));
    return [...new Set(stated.flatMap((unit) => (unit ? [unit.toLowerCase().replace(/^[μu]m/, "µm")] : [])))];
  };
  const mixed = (what: string, units: string[]): Error =>
    refuse(line, `${what} are in different units (${units.join(", ")}). Convert them to the case's.`);
  for (const [kind, columns] of Object.entries(KINDS)) {
    if (unitsOf(columns).length > 1) throw mixed(kind, unitsOf(columns));
  }
  const [length = ""] = unitsOf(KINDS.lengths);
  const derived = isScaled ? KINDS.velocities : [...KINDS.velocities, "density"];
  for (const unit of new RegExp(`^(${LENGTH_UNIT})$`).test(length) ? unitsOf(derived) : []) {
    const within = LENGTH_WITHIN.exec(unit);
    if (within && (within[1] ?? within[2]) !== length) throw mixed("the columns", [length, unit]);
  }
  const grams = unitsOf(["mass"]).find((unit) => /^[mµμu]?g$/.test(unit));
  if (grams && length === "m") throw mixed("the columns", [length, grams]);
  const turns = unitsOf(KINDS.spins).find((unit) => /deg|°|rpm|rev/.test(unit));
  if (turns) throw refuse(line, `spins are in ${turns}. Convert them to radians per unit of time.`);
}
