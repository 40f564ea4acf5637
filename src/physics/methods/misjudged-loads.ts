// The set-ups in which some methods give a body a load that is far off.

import { isZero } from "../../formula/evaluate.js";
import { rotationMatrix, UPRIGHT } from "../../geometry/rotation.js";
import { extentAlong } from "../../geometry/shapes/extent.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { axesOf, type Domain, perAxis } from "../../grid/domain.js";
import type { Particle } from "../bodies/particle.js";

/** In cells. A cube whose faces are further than this from the grid's planes has its right drag. */
const ON_PLANE = 0.35;

type Shaped = Particle & { shape: Shape };

/** The grid's axis in the body's axes, and where the body begins and ends along it, in cells. */
function spanOf(
  { shape, position, orientation = UPRIGHT }: Shaped,
  axis: number,
  { origin, spacing }: Domain,
): Record<"direction" | "ends", number[]> {
  const rotation = rotationMatrix(new Float64Array(9), orientation);
  const [x, y, z] = perAxis((column) => rotation[3 * axis + column]);
  const ends = [-extentAlong(shape, -x, -y, -z), extentAlong(shape, x, y, z)];
  return { direction: [x, y, z], ends: ends.map((end) => (position[axis] + end - origin[axis]) / spacing) };
}

function isPiston(body: Shaped, domain: Domain): boolean {
  const { prescribed, obstacle, shape } = body;
  if (!prescribed || !obstacle || shape.inverted) return false;
  const open = axesOf(domain).filter((axis) => {
    const [low, high] = spanOf(body, axis, domain).ends;
    return low > 0.5 || high < domain.cells[axis] - 0.5;
  });
  return open.length === 1 && !isZero(prescribed.velocity[open[0]]);
}

function isOnPlanes(body: Shaped, domain: Domain): boolean {
  if (domain.dimension === 2 || body.motion !== "fixed" || body.obstacle || body.shape.outline.kind !== "box")
    return false;
  const spans = perAxis((axis) => spanOf(body, axis, domain));
  return (
    spans.every(({ direction }) => direction.some((part) => Math.abs(part) > 1 - 1e-4)) &&
    spans.some(({ ends }) => ends.some((end) => Math.abs(end - Math.round(end)) < ON_PLANE))
  );
}

/** `fault` follows the method's name in a warning. */
export const MISJUDGED = {
  container: {
    applies: ({ shape, motion }: Shaped): boolean => shape.inverted && motion !== "fixed",
    fault: "adds the drag of the fluid behind a moving container to its load, which may be many times the true one",
  },
  piston: {
    applies: isPiston,
    fault: "gives a piston a load that swings as it crosses cells, at times by more than its mean",
  },
  "box on grid planes": {
    applies: isOnPlanes,
    fault: "gives a fixed box with faces near the grid's planes up to a third too much drag in slow flow",
  },
};

export type Misjudged = keyof typeof MISJUDGED;
