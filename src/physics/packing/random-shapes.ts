// Random packing for cases in which not every particle is a plain sphere.

import type { Quaternion } from "../../geometry/rotation.js";
import { axesOf, type Domain } from "../../grid/domain.js";
import { clearOverlaps } from "./insertion.js";
import type { PosedParticle } from "./particle-group.js";
import type { Uniform } from "./random-numbers.js";
import { isTooNarrow, type Region } from "./region.js";
import { type GapTargets, ShapeRelaxation } from "./shape-relaxation.js";

const PACKED: GapTargets = { accepted: 0.01, aimed: 0.04, margin: 0.3 };
/** Tries at an orientation that fits the region, and at a place clear of the obstacles. */
const MAX_DRAWS = 2000;
const MAX_REDRAWS = 10;
/** No random packing of equal bodies at fixed orientations gets near this, so it is not worth trying. */
export const HOPELESS_FRACTION = { 2: 0.85, 3: 0.64 };

export interface RandomShape {
  body: PosedParticle;
  region: Region;
  uniform: Uniform;
  /** Absent if the body must keep its orientation. */
  drawOrientation?: () => Quaternion;
}

/** Why a body found no place: the others are in its way, or the obstacles, or its region is too narrow along an axis. */
export type PackingFailure = { cause: "jam" | "obstacles" } | { cause: "narrow"; axis: number };

/** Packs the loose bodies together, around the standing ones and inside any containers, or throws what `errorFor` gives. */
export function packShapes(
  loose: RandomShape[],
  standing: PosedParticle[],
  domain: Domain,
  errorFor: (index: number, failure: PackingFailure) => Error,
): void {
  const regions = loose.map(({ region }) => region);
  const relaxation = new ShapeRelaxation([...loose.map(({ body }) => body), ...standing], regions, domain, PACKED);
  const obstacles = standing.filter(({ spans }) => spans);

  function turnToFit(index: number): void {
    const { body, region, drawOrientation } = loose[index];
    for (let attempt = 0; ; attempt++) {
      const axis = axesOf(domain).find(
        (each) => !region.wraps[each] && isTooNarrow(region, each, body.widthAlong(each)),
      );
      if (axis === undefined) return;
      if (!drawOrientation || attempt === MAX_DRAWS) throw errorFor(index, { cause: "narrow", axis });
      body.turnTo(drawOrientation());
    }
  }
  function draw(index: number): void {
    const { body, uniform } = loose[index];
    for (let attempt = 0; attempt < MAX_DRAWS; attempt++) {
      turnToFit(index);
      relaxation.confine(index, axesOf(domain).map(uniform));
      // A body deep in an obstacle could be pushed out on the wrong side.
      if (obstacles.every((obstacle) => obstacle.distanceTo(body.position) > 0.5 * body.halfWidth)) return;
    }
    throw errorFor(index, { cause: "obstacles" });
  }
  const tooClose = (): number[] => [
    ...new Set(relaxation.tooClose().map(({ first, second }) => (second < loose.length ? second : first))),
  ];

  for (let index = 0; index < loose.length; index++) draw(index);
  const limits = { maxRedraws: MAX_REDRAWS, mostCaught: 0.2 * loose.length };
  const caught = clearOverlaps(draw, tooClose, () => relaxation.pushApart(), limits);
  if (caught) throw errorFor(caught[0], { cause: "jam" });
}
