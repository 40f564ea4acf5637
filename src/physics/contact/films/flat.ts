// The film between two flat faces that are nearly parallel. Over the patch where they face each other, squeezing meets
// Stefan's resistance μS/h³, and sliding Couette's μA/h. In a wedge the pressure goes as x(L − x)/(h² h_middle), which
// is exact in 2D. The gap closes along the mean of the two normals, so a tilted slider feels its lift.

import { type FacePair, facePairsOf, type Meeting } from "../../../geometry/collision/face-pairs.js";
import { DEEPEST } from "../../../geometry/collision/feature.js";
import { Patch } from "../../../geometry/collision/patch.js";
import { Vector } from "../../../geometry/vector.js";
import { cube, square, wholePower } from "../../../math/arithmetic.js";
import { power, tanh } from "../../../math/elementary.js";
import { type Arms, type Dashpots, NONE } from "./dashpots.js";
import type { FilmRule } from "./rules.js";
import { integrateWedge, type WedgeIntegral } from "./wedge.js";

/** A patch narrower than this share of the half-width is an edge. */
const SLIVER = 1e-3;
/** A smaller tilt is round-off. */
const LEVEL = 1e-12;

/** Where two surfaces are, and what their film is like. */
export interface FilmSite extends Meeting {
  rule: FilmRule;
  /** Added to every gap. */
  lead: number;
  /** The least gap that a film sees: a curved one, and a flat one. */
  roughness: number;
  flatness: number;
}

/**
 * S = 12∫φ, where ∇²φ = −1 on the patch and φ = 0 around it. It is that of a rectangle of the same area and aspect, from
 * Saint-Venant's series. The power of the patch's fullness, which is 1 for a rectangle, brings a circle within 1%.
 */
function stefanFactor({ area, variances: [long, short] }: Patch, dimension: number): number {
  if (dimension === 2) return cube(area);
  const aspect = Math.sqrt(short / long);
  let series = 0;
  for (let odd = 1; odd < 16; odd += 2) series += tanh((odd * Math.PI) / (2 * aspect)) / wholePower(odd, 5);
  const fullness = area / (12 * Math.sqrt(long * short));
  return area * area * aspect * (1 - (192 / wholePower(Math.PI, 5)) * aspect * series) * power(fullness, 2.5);
}

/** The film of one pair of faces. Its points are measured from the first body's position. */
class FlatFilm {
  private readonly low: number;
  private readonly rise: number;
  /** Up the slope of the gap: a unit vector, and the way across the patch from its thin end to its thick one. */
  private readonly uphill: Vector;
  private readonly span = new Vector();

  constructor(
    private readonly site: FilmSite,
    private readonly patch: Patch,
    private readonly normal: Vector,
    gaps: number[],
    slope: Vector,
  ) {
    const { axes, variances } = patch;
    this.low = Math.min(...gaps);
    this.rise = Math.max(...gaps) - this.low;
    this.uphill = slope.normalise();
    for (const [index, axis] of axes.entries()) this.span.add(axis, variances[index] * axis.dot(slope));
    this.span.scale(Math.sqrt(12 / (this.span.dot(slope) || 1)));
  }

  addSqueezing(target: Dashpots): void {
    const { site, patch, normal, low, rise } = this;
    const { flat: grid, drainage, dimension } = site.rule;
    const middle = Math.max(low + rise / 2, site.flatness);
    const integral = integrateWedge(low, rise, site.flatness, (gap, place) => {
      const missed = 1 / (gap * gap * middle) - 1 / (square(grid.at(gap)) * grid.at(middle));
      return 6 * place * (1 - place) * missed;
    });
    const resistance = drainage * stefanFactor(patch, dimension) * integral.total;
    const arms = this.armsAt(integral);
    target.add(resistance, arms, normal, NONE);
    for (let index = 0; index < dimension - 1; index++) {
      // Rocking meets the resistance times a lever squared. Over the variance, that is 1/5 across a long strip,
      // 1/3 on a circle and 1 along a strip.
      const [own, other] = [patch.variances[index], patch.variances[1 - index]];
      const lever = own * (1 / 5 + (dimension === 2 ? 0 : (4 / 5) * (own / (own + 5 * other))));
      const narrowing = 1 - (1 - 20 * integral.variance) * square(patch.axes[index].dot(this.uphill));
      target.add(resistance * lever * narrowing, arms, NONE, new Vector().cross(normal, patch.axes[index]));
    }
  }

  addSliding(target: Dashpots): void {
    const { site, patch } = this;
    const { sliding: grid, shear, dimension } = site.rule;
    const integral = integrateWedge(this.low, this.rise, site.flatness, (gap) => 1 / gap - 1 / grid.at(gap));
    const resistance = shear * patch.area * integral.total;
    const arms = this.armsAt(integral);
    for (let index = 0; index < dimension - 1; index++) target.add(resistance, arms, patch.axes[index], NONE);
    if (dimension === 2) return;
    const polar = patch.variances[0] + patch.variances[1] - (1 / 12 - integral.variance) * this.span.dot(this.span);
    target.add(resistance * polar, arms, NONE, this.normal);
  }

  private armsAt({ centre }: WedgeIntegral): Arms {
    const firstArm = this.patch.centre.clone().add(this.span, centre - 0.5);
    return { firstArm, secondArm: firstArm.clone().add(this.site.between) };
  }
}

/** The film between the part of `inner` that lies over `outer`, and `outer`. */
function filmOf(site: FilmSite, { inner, outer, polygons }: FacePair): FlatFilm | undefined {
  const { rule, width } = site;
  const base = outer.normal.dot(outer.place(outer.face.point));
  const gaps = polygons.flat().map((corner) => outer.normal.dot(corner) - base + site.lead);
  const least = Math.min(...gaps);
  if (least >= rule.range || least < -DEEPEST * width) return undefined;
  const normal = outer.normal
    .clone()
    .add(inner.normal, rule.isSlip ? 0 : -1)
    .normalise();
  const tangent = new Vector().across(normal, rule.dimension);
  const patch = new Patch(polygons, [tangent, new Vector().cross(normal, tangent)], rule.dimension);
  if (!(patch.variances[rule.dimension - 2] > square(SLIVER * width))) return undefined;
  // The film's middle lies half a gap from the inner face.
  patch.centre.add(outer.normal, (base - outer.normal.dot(patch.centre)) / 2);
  // The inner face leans its normal towards the thick end.
  const slope = inner.normal.clone().flatten(normal);
  return new FlatFilm(site, patch, normal, gaps, slope.length() > LEVEL ? slope : patch.axes[0].clone());
}

/** Adds the films of all faces that meet along one of these normals, which point towards the first body. */
export function addFlatFilms(site: FilmSite, normals: Vector[], squeezing: Dashpots, sliding?: Dashpots): void {
  for (const faces of facePairsOf(site, normals, site.rule.dimension)) {
    const film = filmOf(site, faces);
    film?.addSqueezing(squeezing);
    if (sliding) film?.addSliding(sliding);
  }
}
