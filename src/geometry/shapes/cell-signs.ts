import { axesOf, type Domain, perAxis, type Triple } from "../../grid/domain.js";
import { hypot } from "../../math/arithmetic.js";

/** Bounds the search where the answer is no, and yet hangs on fine detail everywhere. */
const MAX_SAMPLES = 200_000;

/** Whether a distance is positive at the middle of some cell. Blocks of cells too deep to hold one are skipped. */
export function isPositiveInSomeCell(distance: (point: Triple) => number, domain: Domain): boolean {
  let samples = 0;
  function search(start: Triple, counts: Triple): boolean {
    const middle = perAxis((axis) =>
      axis < domain.dimension ? domain.origin[axis] + (start[axis] + counts[axis] / 2) * domain.spacing : 0,
    );
    const found = distance(middle);
    if (found > 0 || ++samples > MAX_SAMPLES) return true;
    const radius = (hypot(...axesOf(domain).map((axis) => counts[axis] - 1)) * domain.spacing) / 2;
    if (found + radius <= 0) return false;
    const axis = counts.indexOf(Math.max(...counts));
    const half = counts[axis] >> 1;
    return (
      search(start, counts.with(axis, half) as Triple) ||
      search(start.with(axis, start[axis] + half) as Triple, counts.with(axis, counts[axis] - half) as Triple)
    );
  }
  return search([0, 0, 0], domain.cells);
}
