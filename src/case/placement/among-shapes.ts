// Random packing for cases in which not every particle is a plain sphere.

import { formatNumber } from "../../brief.js";
import { randomOrientation } from "../../geometry/shapes/orientation.js";
import { AXIS_NAMES, axesOf, type Domain, perAxis } from "../../grid/domain.js";
import type { Uniform } from "../../physics/packing/draws.js";
import { totalVolume } from "../../physics/packing/random.js";
import { encloses, type Region, regionVolume } from "../../physics/packing/region.js";
import { scaleHint } from "../shapes/scale-hint.js";
import { type Batch, isHeld, type PlacementContext } from "./batch.js";
import { type Body, bodiesOf } from "./body.js";
import { TOUCH_TOLERANCE } from "./checks.js";
import { Crowd, type Spacing } from "./crowd.js";
import { isAsLong } from "./images.js";

const PACKED: Spacing = { accepted: 0.01, aimed: 0.04, margin: 0.3 };
/** Tries at an orientation that fits the region, and at a place clear of the obstacles. */
const MAX_DRAWS = 2000;
const MAX_REDRAWS = 10;
/** No random packing of equal bodies at fixed orientations gets near this, so it is not tried. */
const HOPELESS_FRACTION = { 2: 0.85, 3: 0.64 };

/** Packs all random entries together, around the other particles and inside any containers. */
export function packShapes(batches: Batch[], context: PlacementContext): void {
  const { domain, origin } = context;
  const groups = batches.filter(({ random }) => random);
  const loose = bodiesOf(groups, domain.dimension);
  if (loose.length === 0) return;
  const standing = bodiesOf(
    batches.filter(({ random }) => !random),
    domain.dimension,
  );
  const draws = groups.flatMap(({ random, diameters }) => (random ? diameters.map(() => random) : []));
  const jam = (batch: Batch): Error =>
    origin.refusal(batch.path, describeJam(batch, groups, standing.length > 0, domain));
  const overfull = groups.find((batch) => fractionOf(batch, groups, domain) > HOPELESS_FRACTION[domain.dimension]);
  if (overfull) throw jam(overfull);

  const regions = loose.map((body, index) => regionFor(body, draws[index].region, domain));
  const crowd = new Crowd([...loose, ...standing], regions, domain, PACKED);
  const obstacles = standing.filter(({ spans }) => spans);
  function draw(index: number): void {
    const [body, { uniform }] = [loose[index], draws[index]];
    for (let attempt = 0; attempt < MAX_DRAWS; attempt++) {
      turnToFit(body, regions[index], uniform, context);
      crowd.confine(index, axesOf(domain).map(uniform));
      // A body deep in an obstacle could be pushed out on the wrong side.
      if (obstacles.every((obstacle) => obstacle.distanceTo(body.position) > 0.5 * body.radius)) return;
    }
    const cause = "the obstacles leave no room for these particles in their region";
    throw origin.refusal(body.batch.path, `${cause}. Make them smaller, or give a region that lies in the fluid.`);
  }
  const clashing = (): number[] => [
    ...new Set(crowd.clashes().map(({ first, second }) => (second < loose.length ? second : first))),
  ];

  for (let index = 0; index < loose.length; index++) draw(index);
  // Drawing again gives a dilute suspension the statistics of random insertion; pushes would leave pairs in contact.
  for (let [earlier, caught] = [Infinity, clashing()]; caught.length < 0.9 * earlier; caught = clashing()) {
    caught.forEach(draw);
    earlier = caught.length;
  }
  for (let redraws = 0; !crowd.pushApart(); redraws++) {
    // A few bodies can be hooked together or wedged while there is room elsewhere.
    const caught = clashing();
    if (redraws === MAX_REDRAWS || caught.length > Math.max(20, 0.2 * loose.length)) throw jam(loose[caught[0]].batch);
    caught.forEach(draw);
  }
}

/** A held body as long as a period may be cut off at its faces, so it is centred there. */
function regionFor(body: Body, region: Region, domain: Domain): Region {
  if (!isHeld(body.batch)) return region;
  return { ...region, wraps: perAxis((axis) => region.wraps[axis] && !isAsLong(body.widthAlong(axis), axis, domain)) };
}

function turnToFit(
  body: Body,
  { min, max, wraps }: Region,
  uniform: Uniform,
  { domain, origin }: PlacementContext,
): void {
  const isTooWide = (axis: number): boolean =>
    !wraps[axis] && body.widthAlong(axis) > (max[axis] - min[axis]) * (1 + TOUCH_TOLERANCE);
  const mayTurn = body.batch.entry.orientation === "random";
  for (let attempt = 0; ; attempt++) {
    const axis = axesOf(domain).find(isTooWide);
    if (axis === undefined) return;
    if (mayTurn && attempt < MAX_DRAWS) {
      body.turnTo(randomOrientation(domain.dimension, uniform));
      continue;
    }
    const cause = `the region is ${formatNumber(max[axis] - min[axis])} wide along ${AXIS_NAMES[axis]}, too little for this shape`;
    throw origin.refusal(
      body.batch.path,
      `${cause}. Widen it, or give an orientation that fits.${scaleHint(body.shape, domain)}`,
    );
  }
}

/** The share of an entry's region that the random particles inside it need. */
function fractionOf({ random }: Batch, groups: Batch[], { dimension }: Domain): number {
  if (!random) return 0;
  const inside = groups.filter((group) => group.random && encloses(random.region, group.random.region));
  return (
    totalVolume(
      inside.flatMap(({ diameters }) => diameters),
      dimension,
    ) / regionVolume(random.region, dimension)
  );
}

function describeJam(batch: Batch, groups: Batch[], hasOthers: boolean, domain: Domain): string {
  const fraction = `${formatNumber(fractionOf(batch, groups, domain), 3)}${hasOthers ? ", before the other bodies are counted" : ""}`;
  const remedy = "Use fewer particles, a larger region or a lattice.";
  return `cannot pack the particles without overlap: the region needs a volume fraction of ${fraction}. ${remedy}`;
}
