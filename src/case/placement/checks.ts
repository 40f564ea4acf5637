import { AXIS_NAMES, axesOf, type Domain, FACE_NAMES } from "../../grid/domain.js";
import { containsPoint, describeBox, roundOff } from "../domain.js";
import { formatNumber, formatPath, formatVector, type Origin } from "../origin.js";
import { type Batch, largestOf, spheresOf } from "./batch.js";
import { forEachClosePair, periodsOf, squaredDistance } from "./pairs.js";

/** Surfaces that cross by less than this share of a diameter merely touch. */
export const TOUCH_TOLERANCE = 1e-9;
/** The overlap, over the smaller radius, that soft contact may have left in the table of a run. */
const SOFT_OVERLAP = 0.025;
/** The coupling's kernel is 3 cells wide, and a particle must not feel its own image through it. */
const IMAGE_GAP_CELLS = 3;
const RESOLVED_CELLS = 6;

export function checkSizes(batch: Batch, domain: Domain, origin: Origin): void {
  const path = batch.table ? batch.path : [...batch.path.slice(0, 2), "diameter"];
  const largest = largestOf(batch.diameters);
  for (const axis of axesOf(domain).filter((each) => domain.periodic[each])) {
    const limit = domain.size[axis] - IMAGE_GAP_CELLS * domain.spacing;
    if (largest === 0 || largest <= limit * (1 + TOUCH_TOLERANCE)) continue;
    throw origin.refusal(
      path,
      `a particle of diameter ${formatNumber(largest)} is wider than the periodic axis ${AXIS_NAMES[axis]} less ` +
        `${IMAGE_GAP_CELLS} cells (${formatNumber(limit)}), so it would meet its own image. Lengthen that axis.`,
    );
  }
}

/** One warning for the whole case, at the entry with the smallest particle. */
export function warnOfResolution(batches: Batch[], domain: Domain, origin: Origin): void {
  const smallest = batches.map(({ diameters }) => diameters.reduce((least, each) => Math.min(least, each), Infinity));
  const diameter = smallest.reduce((least, each) => Math.min(least, each), Infinity);
  const cells = diameter / domain.spacing;
  if (cells >= RESOLVED_CELLS * (1 - TOUCH_TOLERANCE)) return;
  origin.warn(
    ["particles", smallest.indexOf(diameter)],
    `the smallest particle has ${formatNumber(cells, 3)} cells per diameter. Under ${RESOLVED_CELLS}, forces are ` +
      "inaccurate: refine the grid.",
  );
}

/** Refuses a given particle that is outside the box, cuts a face or overlaps another. Random ones are placed later. */
export function checkPositions(all: Batch[], domain: Domain, origin: Origin): void {
  const batches = all.filter(({ random }) => !random);
  function describe(batch: Batch, row: number): string {
    const id = all.slice(0, all.indexOf(batch)).reduce((sum, { diameters }) => sum + diameters.length, row);
    const centre = formatVector([...batch.centres.subarray(3 * row, 3 * row + 3)], domain.dimension);
    const source = batch.table ? ` (${batch.table.file}, line ${batch.table.lineOf(row)})` : "";
    return `particle ${id}${source} at ${centre}`;
  }
  for (const batch of batches) {
    batch.diameters.forEach((diameter, row) => {
      const { centres } = batch;
      const fault = faultAt(
        [centres[3 * row], centres[3 * row + 1], centres[3 * row + 2]],
        diameter,
        allowedOverlap(batch),
        domain,
      );
      if (fault) throw origin.refusal(batch.path, `${describe(batch, row)} ${fault}`);
    });
  }

  function locate(index: number): [Batch, number] {
    let [row, batch] = [index, 0];
    while (row >= batches[batch].diameters.length) row -= batches[batch++].diameters.length;
    return [batches[batch], row];
  }
  const spheres = spheresOf(batches);
  const periods = periodsOf(domain);
  const slack = Math.max(...axesOf(domain).map((axis) => roundOff(domain, axis)));
  forEachClosePair(spheres, domain, 1 - TOUCH_TOLERANCE, (first, second) => {
    const squared = squaredDistance(spheres.centres, first, second, periods);
    const depth = spheres.radii[first] + spheres.radii[second] - Math.sqrt(squared);
    if (depth <= slack) return;
    const [earlier, later] = [locate(first), locate(second)];
    const allowed = Math.max(allowedOverlap(earlier[0]), allowedOverlap(later[0]));
    if (depth <= allowed * Math.min(spheres.radii[first], spheres.radii[second])) return;
    const wrapped = squared < squaredDistance(spheres.centres, first, second, [Infinity, Infinity, Infinity]);
    throw origin.refusal(
      later[0].path,
      `${describe(...later)} overlaps ${describe(...earlier)}, from ${formatPath(earlier[0].path.slice(0, 2))}, by ` +
        `${formatNumber(depth, 3)}${wrapped ? " through a periodic face" : ""}. Move them apart.`,
    );
  });
}

function allowedOverlap({ table }: Batch): number {
  return table?.isFromRun ? SOFT_OVERLAP : 2 * TOUCH_TOLERANCE;
}

function faultAt(centre: number[], diameter: number, allowed: number, domain: Domain): string | undefined {
  if (!containsPoint(domain, centre)) return `is outside ${describeBox(domain)}. Move it inside.`;
  for (let face = 0; face < 2 * domain.dimension; face++) {
    const axis = face >> 1;
    const offset = centre[axis] - domain.origin[axis];
    const depth = diameter / 2 - (face & 1 ? domain.size[axis] - offset : offset);
    if (domain.periodic[axis] || depth <= (allowed * diameter) / 2 + roundOff(domain, axis)) continue;
    const cause = `cuts the ${FACE_NAMES[face]} wall of the box by ${formatNumber(depth, 3)}`;
    return `${cause}. Keep its centre a radius from every face that is not periodic.`;
  }
  return undefined;
}
