// The names that other programs and people give to the columns.
import { type Column, isColumn, POSITION, SPIN, VELOCITY } from "./columns.js";

const SCALARS: [Column, RegExp][] = [
  ["diameter", /^(d|dp|dia|diam|diameters?)$/],
  ["radius", /^(r|rp|rad|radii|radius)$/],
  ["density", /^(rho[ps]?|ros|rosol|dens|density|densities)$/],
  ["mass", /^(mp|r?mass|masses)$/],
  ["qw", /^q(uat)?w$/],
  ["qx", /^(qx|quat[ix])$/],
  ["qy", /^(qy|quat[jy])$/],
  ["qz", /^(qz|quat[kz])$/],
];

/** A component is one of these with an axis before or after it, or an index after it. */
const VECTORS: [readonly Column[], RegExp][] = [
  [POSITION, /^(p|c|pos|positions?|points?|coords?|coordinates?|center|centre)$/],
  [VELOCITY, /^(v|u|vp|up|vel|velocity|velocities)$/],
  [SPIN, /^(w|omega|omg|spin|angvel|angvelocity|angularvelocity)$/],
];

/** Without case, separators and a leading "particle", so that Particle_Velocity:0 is velocity0. */
function normalisedName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\s_:.[\]()-]/g, "")
    .replace(/^particles?/, "");
}

/** What each name of a header stands for. Some short names mean a column only beside certain others. */
export function meaningsOf(header: readonly string[]): (Column | undefined)[] {
  const names = header.map(normalisedName);
  const present = new Set(names);
  const has = (...others: string[]): boolean => others.every((other) => present.has(other));
  return names.map((name) => {
    if (name === "r" && has("g", "b")) return undefined;
    if (isColumn(name)) return name;
    if (/^[xyz]u$/.test(name)) return POSITION["xyz".indexOf(name[0])];
    const [, letter, ending] = /^([uvw])(p?)$/.exec(name) ?? [];
    if (letter) return has(`u${ending}`, `v${ending}`) ? VELOCITY["uvw".indexOf(letter)] : undefined;
    return SCALARS.find(([, pattern]) => pattern.test(name))?.[0] ?? componentOf(name, has);
  });
}

function componentOf(name: string, has: (name: string) => boolean): Column | undefined {
  const [head, tail] = [name.slice(0, -1), name.slice(-1)];
  for (const [columns, stem] of VECTORS) {
    if (/[xyz]/.test(tail) && stem.test(head)) return columns["xyz".indexOf(tail)];
    if (/^[xyz]/.test(name) && stem.test(name.slice(1))) return columns["xyz".indexOf(name[0])];
    // Indices that do not run from 0 may be anything: v1 is not the second component.
    const isIndexed = /[012]/.test(tail) && has(`${head}0`) && has(`${head}1`) && !has(`${head}3`);
    if (isIndexed && stem.test(head) && !/^[pc]$/.test(head)) return columns[Number(tail)];
  }
  return undefined;
}
