// The periodic images in which a body can meet an obstacle.

import { combinations } from "../../grid/combinations.js";
import type { Domain, Triple } from "../../grid/domain.js";
import { shiftsWithin } from "../neighbours/periodic-images.js";
import { Vector } from "../vector.js";
import type { ClosestPair } from "./closest-pair.js";
import type { Images } from "./surface-pair.js";

/** The cut lies this share of a period off the faces, where round-off would decide for a body that starts on them. */
const CUT_OFFSET = 1.3e-7;

/**
 * A body on a periodic face has a part at each end of an obstacle that spans the box. So it takes part with each
 * image that comes within `limit` of the box, and closest points count in the image that has them inside.
 */
export function imagesAcrossCuts(
  { origin, size }: Domain,
  spans: Triple<boolean>,
  position: Vector,
  limit: number,
  isFirst: boolean,
  shift: readonly number[],
): Images {
  const along = (axis: number): number[] => {
    if (!spans[axis]) return [shift[axis]];
    const fromMiddle = position.along(axis) - origin[axis] - size[axis] / 2;
    const others = shiftsWithin(fromMiddle, size[axis], size[axis] / 2 + limit).filter((each) => each !== 0);
    return [0, ...others.map((each) => (isFirst ? each : -each))];
  };
  const keeps = (pair: ClosestPair): boolean => {
    const { point, body } = isFirst ? pair.second : pair.first;
    return spans.every((isCut, axis) => {
      const place = (body.position.along(axis) + point.along(axis) - origin[axis]) / size[axis] + CUT_OFFSET;
      return !isCut || (place >= 0 && place < 1);
    });
  };
  return { shifts: combinations(along).map((each) => new Vector(...each)), keeps };
}
