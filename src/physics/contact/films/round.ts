// Reynolds's equation in a gap g + x²/2X + y²/2Y, to the terms that grow without bound as g closes. For spheres these
// are the terms of Jeffrey and Onishi (1984), and at a wall those of Goldman, Cox and Brenner (1967). With
// L = ln(1/g) and G = √(XY), the resistances over the viscosity are
//
//              3D                                     2D
//   squeezing  12πG XY/((X + Y) g) + 6πG(1/5 + q) L   3√2 π (X/g)^1.5 (1 + 21g/20X)
//   sliding    2πG L                                  √2 π (X/g)^0.5
//   rolling    24πG X L/(3/X + 2/Y)                   4√2 π X² (X/g)^0.5
//
// where q = κ₁κ₂/(κ₁ + κ₂)². Sliding is the shear of the slip u. Rolling is the flow that is pumped through the gap at
// the rate (n × t) · (ω₁ − ω₂) + t · ½(κ₁ − κ₂)u, along each principal direction t.

import { Curvature } from "../../../geometry/collision/curvature.js";
import { Vector } from "../../../geometry/vector.js";
import { atan2, cos, log, sin } from "../../../math/elementary.js";
import { type Arms, type Dashpots, NONE } from "./dashpots.js";
import type { GridGap } from "./grid-gaps.js";
import type { FilmRule } from "./rules.js";

const force = new Vector();
const couple = new Vector();

/** What the grid misses of gap^−1, or in 2D of gap^−1.5, in the leading term of squeezing. */
export function leadingTerm(dimension: number, grid: GridGap, gap: number): number {
  if (gap >= grid.range) return 0;
  const wider = grid.at(gap);
  const own = dimension === 3 ? gap : gap * Math.sqrt(gap);
  const grids = dimension === 3 ? wider : wider * Math.sqrt(wider);
  return (grids - own) / (own * grids);
}

/** The same for all other terms: L, or gap^−0.5. */
export function weakerTerm(dimension: number, grid: GridGap, gap: number): number {
  if (gap >= grid.range) return 0;
  return Math.max(0, dimension === 3 ? log(grid.at(gap) / gap) : 1 / Math.sqrt(gap) - 1 / Math.sqrt(grid.at(gap)));
}

/** The film between two curved surfaces. One object serves pair after pair. */
export class RoundFilm {
  /** From the second surface towards the first. */
  readonly normal = new Vector();
  readonly tangents = [new Vector(), new Vector()];
  readonly first = new Curvature();
  readonly second = new Curvature();
  /** The factors of the leadingTerm and the weakerTerm in squeezing. */
  leading = 0;
  weaker = 0;
  /** Those of the weakerTerm in sliding, and in rolling along each tangent. */
  sliding = 0;
  private readonly rolling = new Float64Array(2);
  private dimension = 3;
  private isSlip = false;

  /** Chooses tangents for the normal. In 2D only the first counts. */
  orient(dimension: number): void {
    const { normal, tangents } = this;
    tangents[0].across(normal, dimension);
    tangents[1].cross(normal, tangents[0]);
  }

  /** Sets the factors from the two curvatures. The gap's curvature counts as at least `flattest`. */
  setFactors({ drainage, shear, isSlip }: FilmRule, dimension: number, flattest = 0): void {
    const { first, second, rolling } = this;
    this.dimension = dimension;
    this.isSlip = isSlip;
    if (first.xy + second.xy !== 0) this.turnToPrincipal();
    const along = 1 / Math.max(first.xx + second.xx, flattest);
    if (dimension === 2) {
      const root = Math.PI * Math.sqrt(2 * along);
      this.leading = 3 * drainage * root * along;
      this.weaker = 3 * (21 / 20) * (isSlip ? 4 * drainage : drainage) * root;
      this.sliding = shear * root;
      rolling[0] = 4 * drainage * root * along * along;
      return;
    }
    const across = 1 / Math.max(first.yy + second.yy, flattest);
    const root = Math.PI * Math.sqrt(along * across);
    const harmonic = (along * across) / (along + across);
    const product = (first.xx + first.yy) * (second.xx + second.yy) * harmonic * harmonic;
    this.leading = 12 * drainage * root * harmonic;
    // Against its mirror image, a body has q = 1/4. In a close hollow the term would be negative, and is left out.
    this.weaker = 6 * root * (isSlip ? 4 * drainage * (1 / 5 + 1 / 4) : drainage * Math.max(0, 1 / 5 + product));
    this.sliding = 2 * shear * root;
    rolling[0] = (24 * drainage * root * along) / (3 / along + 2 / across);
    rolling[1] = (24 * drainage * root * across) / (3 / across + 2 / along);
  }

  /** Adds sliding and rolling, given their weakerTerm. */
  addSliding(target: Dashpots, arms: Arms, term: number): void {
    const { first, second, normal, tangents } = this;
    for (let index = 0; index < this.dimension - 1 && term > 0; index++) {
      const tangent = tangents[index];
      target.add(this.sliding * term, arms, tangent, NONE);
      force.copy(tangent).scale(index === 0 ? first.xx - second.xx : first.yy - second.yy);
      force.add(tangents[1 - index], first.xy - second.xy).scale(this.isSlip ? 0 : 0.5);
      target.add(this.rolling[index] * term, arms, force, couple.cross(normal, tangent));
    }
  }

  private turnToPrincipal(): void {
    const { first, second, normal, tangents } = this;
    const angle = atan2(2 * (first.xy + second.xy), first.xx + second.xx - first.yy - second.yy) / 2;
    const cosine = cos(angle);
    const sine = sin(angle);
    first.turn(cosine, sine);
    second.turn(cosine, sine);
    tangents[0].scale(cosine).add(tangents[1], sine);
    tangents[1].cross(normal, tangents[0]);
  }
}
