import { AXIS_NAMES, axesOf, type Domain, perAxis } from "../../grid/domain.js";
import type { Region } from "../../physics/packing/region.js";
import { containsPoint, describeBox, roundOff } from "../domain.js";
import type { KeyPath, Origin } from "../origin.js";

export function buildRegion(
  given: { min?: number[]; max?: number[] } | undefined,
  domain: Domain,
  path: KeyPath,
  origin: Origin,
): Region {
  const min = perAxis((axis) => given?.min?.[axis] ?? domain.origin[axis]);
  const max = perAxis((axis) => given?.max?.[axis] ?? domain.origin[axis] + domain.size[axis]);
  if (!containsPoint(domain, min) || !containsPoint(domain, max)) {
    throw origin.refusal(path, `the region reaches outside ${describeBox(domain)}. Keep it inside.`);
  }
  const empty = axesOf(domain).find((axis) => max[axis] <= min[axis]);
  if (empty !== undefined) {
    throw origin.refusal(path, `the region is empty along ${AXIS_NAMES[empty]}. Make max larger than min.`);
  }
  const spans = (axis: number): boolean => max[axis] - min[axis] >= domain.size[axis] - 2 * roundOff(domain, axis);
  return { min, max, wraps: perAxis((axis) => domain.periodic[axis] && spans(axis)) };
}
