// The film under a cylinder that lies on a face, or along another cylinder: that of a disc in each slice.

import { FACING } from "../../../geometry/collision/faces.js";
import { TILT } from "../../../geometry/collision/feature.js";
import { Vector } from "../../../geometry/vector.js";
import { square } from "../../../math/arithmetic.js";
import type { ContactPoint } from "../shapes/contact-point.js";
import { type Arms, type Dashpots, NONE } from "./dashpots.js";
import type { FilmSite } from "./flat.js";
import { leadingTerm, RoundFilm, weakerTerm } from "./round.js";
import { integrateWedge, type WedgeIntegral } from "./wedge.js";

/** A cylinder lies on a surface while the sine of its tilt is below this. */
const LYING = 0.3;

const film = new RoundFilm();
const axis = new Vector();

/** The curvature across `along` of the surface that a cylinder lies on, or undefined if it crosses another's axis. */
function curvatureUnder(point: ContactPoint, side: "first" | "second", along: Vector): number | undefined {
  const { body, feature } = point[side];
  const cylinder = body.surface.side;
  if (!cylinder?.squares || feature.form === "plane") return feature.role === "smooth" ? undefined : 0;
  const direction = cylinder.direction.clone().transform(body.rotation);
  if (Math.abs(direction.dot(point.normal)) > FACING) return 0;
  if (Math.abs(direction.dot(along)) < 1 - square(LYING) / 2) return undefined;
  return (cylinder.isHollow ? -1 : 1) / Math.sqrt(cylinder.squares.x);
}

/** `points` are those that have no round film, and so end the line if there is one. */
export function addLineFilm(site: FilmSite, points: ContactPoint[], squeezing: Dashpots, sliding?: Dashpots): void {
  const { rule, roughness } = site;
  const own = site.first.surface.side?.isHollow === false ? "first" : "second";
  const { surface, rotation } = site[own];
  const { side } = surface;
  if (!side?.squares || side.isHollow) return;
  axis.copy(side.direction).transform(rotation);
  const lying = points.filter(({ normal }) => Math.abs(normal.dot(axis)) < LYING).sort((a, b) => a.gap - b.gap);
  const radius = Math.sqrt(side.squares.x);
  // An obstacle's arms jump by a period where the line crosses a cut.
  const arm = site.images.cuts?.side === "first" ? "secondArm" : "firstArm";
  for (const [index, low] of lying.entries()) {
    const isAlongside = ({ normal }: ContactPoint): boolean => normal.dot(low.normal) > FACING;
    if (lying.findIndex(isAlongside) < index) continue;
    const under = curvatureUnder(low, own === "first" ? "second" : "first", axis);
    // The line runs to the furthest point. If that is too wide or steep to be listed, it runs to the cylinder's other end.
    const offsets = lying.filter(isAlongside).map((point) => point[arm].dot(axis) - low[arm].dot(axis));
    let length = offsets.reduce((most, offset) => (Math.abs(offset) > Math.abs(most) ? offset : most));
    const slope = (own === "first" ? 1 : -1) * axis.dot(low.normal);
    if (Math.abs(length) < LYING * site.width) {
      if (low[own].feature.role === "side") continue;
      length = -2 * (low[own].point.dot(axis) - side.centre.dot(side.direction));
      // An end that is plainly within range, and yet has no contact point, has nothing under it.
      if (Math.abs(slope) < TILT && 2 * Math.abs(slope * length) < rule.range - low.gap) continue;
    }
    if (under === undefined) continue;

    const gap = low.gap + site.lead;
    const way = axis.clone().scale(length);
    const armsAt = ({ centre }: WedgeIntegral): Arms => ({
      firstArm: low.firstArm.clone().add(way, centre),
      secondArm: low.secondArm.clone().add(way, centre),
    });
    const integralOf = (density: (gap: number) => number): WedgeIntegral =>
      integrateWedge(gap, Math.abs(slope * length), roughness, (each) => Math.abs(length) * density(each));
    film.normal.copy(low.normal);
    const across = film.tangents[0].cross(axis, low.normal).normalise();
    film[own].set(1 / radius, 0, 0);
    film[own === "first" ? "second" : "first"].set(under, 0, 0);
    film.setFactors(rule, 2, (2 * Math.max(gap, roughness)) / square(radius));
    // The ends leak, as those of an elliptical patch with semi-axes of √(2Rg) and half the length do.
    const leak = 8 / (Math.max(1 / radius + under, (2 * roughness) / square(radius)) * length * length);
    const squeezed = integralOf(
      (each) =>
        (film.leading * leadingTerm(2, rule.squeezing, each) + film.weaker * weakerTerm(2, rule.squeezing, each)) /
        (1 + leak * each),
    );
    if (gap > 0) {
      squeezing.add(squeezed.total, armsAt(squeezed), low.normal, NONE);
      squeezing.add(squeezed.total * squeezed.variance * length * length, low, NONE, across);
    }
    if (!sliding) continue;
    const slid = integralOf((each) => weakerTerm(2, rule.sliding, each));
    film.addSliding(sliding, armsAt(slid), slid.total);
    sliding.add(film.sliding * slid.total, armsAt(slid), axis.clone().flatten(low.normal), NONE);
    sliding.add(film.sliding * slid.total * slid.variance * length * length, low, NONE, low.normal);
  }
}
