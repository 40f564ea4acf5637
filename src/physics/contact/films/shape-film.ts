import { findCurvature } from "../../../geometry/collision/curvature.js";
import { FACING, facesOf } from "../../../geometry/collision/faces.js";
import { Vector } from "../../../geometry/vector.js";
import { square } from "../../../math/arithmetic.js";
import type { ContactPoint } from "../shapes/contact-point.js";
import type { ShapePair, ShapePairFilm } from "../shapes/shape-pair.js";
import { Dashpot, Dashpots, NONE } from "./dashpots.js";
import { addFlatFilms, type FilmSite } from "./flat.js";
import { addLineFilm } from "./line.js";
import { leadingTerm, RoundFilm, weakerTerm } from "./round.js";
import type { FilmRule } from "./rules.js";

/** Flat films and lines are measured anew once a gap has changed by this share. */
const CHANGE = 0.01;

const round = new RoundFilm();

/** The films of a pair with a shape, over one stage: round ones at its contact points, and those along lines and faces. */
export class ShapeFilm implements ShapePairFilm {
  readonly roughness: number;
  /** The squeezing of lines and faces. */
  private readonly broad = new Dashpots();
  /** The points that were measured, and the least gap that a line or face among them sees. */
  private points: ContactPoint[] = [];
  private finest = Number.POSITIVE_INFINITY;

  /** Both shares are of the pair's smaller half-width, and give the least gap that a curved and a flat film see. */
  constructor(
    private readonly pair: ShapePair,
    readonly rule: FilmRule,
    roughnessShare: number,
    private readonly flatnessShare: number,
  ) {
    this.roughness = roughnessShare * pair.width;
  }

  /** Measures the films as if every gap were wider by `lead`. Adds their sliding and rolling to `sliding`. */
  measure(lead: number, sliding?: Dashpots): void {
    const { pair, rule, roughness } = this;
    const { first, second, points, width, images } = pair;
    const { dimension } = rule;
    const extent = Math.min(first.surface.tree.radius, second.surface.tree.radius);
    const isSharp = (point: ContactPoint): boolean => {
      round.normal.copy(point.normal);
      round.orient(dimension);
      return !(
        findCurvature(round.first, point.first, round.tangents, dimension) &&
        findCurvature(round.second, point.second, round.tangents, dimension)
      );
    };
    const sharp: ContactPoint[] = [];
    this.points = points;
    for (const point of points) {
      point.measuredGap = point.gap;
      point.leading = point.weaker = 0;
      if (isSharp(point)) {
        sharp.push(point);
        continue;
      }
      const gap = Math.max(point.gap + lead, roughness);
      const share = points.length > 1 ? this.shareOf(point) : 1;
      // A film is √(2Rg) wide, but no wider than the bodies.
      round.setFactors(rule, dimension, (2 * gap) / square(extent));
      point.leading = share * round.leading;
      point.weaker = share * round.weaker * weakerTerm(dimension, rule.squeezing, gap);
      if (sliding) round.addSliding(sliding, point, share * weakerTerm(dimension, rule.sliding, gap));
    }

    this.broad.clear();
    const hasFaces = facesOf(first.surface, dimension).length > 0 && facesOf(second.surface, dimension).length > 0;
    const hasLine = sharp.length > 0 && (first.surface.side ?? second.surface.side) !== undefined;
    const flatness = this.flatnessShare * width;
    this.finest = hasLine ? roughness : hasFaces ? flatness : Number.POSITIVE_INFINITY;
    if (points.length === 0 || !(hasFaces || hasLine)) return;
    const nearest = pair.nearest();
    const { shift } = nearest;
    const between = nearest.betweenOf(new Vector());
    const site: FilmSite = { rule, first, second, between, shift, images, width, lead, roughness, flatness };
    const normals = points.map(({ normal }) => normal);
    if (hasFaces) addFlatFilms(site, normals, this.broad, sliding);
    if (hasLine) addLineFilm(site, sharp, this.broad, sliding);
  }

  addSubStep(target: Dashpots): void {
    let isStale = this.points !== this.pair.points;
    for (const { gap, measuredGap } of this.points) {
      isStale ||= Math.abs(gap - measuredGap) > CHANGE * Math.max(gap, this.finest);
      isStale ||= this.finest <= this.roughness && gap > 0 !== measuredGap > 0;
    }
    if (isStale) this.measure(0);
    this.addSqueezing(target, 0);
  }

  steadyRoughness(): number | undefined {
    return this.points === this.pair.points && this.finest === Number.POSITIVE_INFINITY ? this.roughness : undefined;
  }

  /** A curved film ends at contact. A flat one does not, since its faces may touch at one edge only. */
  addSqueezing(target: Dashpots, lead: number): void {
    const { rule, roughness, broad } = this;
    for (const point of this.points) {
      const gap = point.gap + lead;
      if (point.leading === 0 || gap <= 0 || gap >= rule.squeezing.range) continue;
      const term = leadingTerm(rule.dimension, rule.squeezing, Math.max(gap, roughness));
      target.add(point.leading * term + point.weaker, point, point.normal, NONE);
    }
    for (let at = 0; at < broad.end; at += Dashpot.length) target.copy(broad.values, at, 0, 0);
  }

  /** Contact points that face the same way, as on a fine mesh, share one film. The closest has the most of it. */
  private shareOf(point: ContactPoint): number {
    const weightOf = ({ gap }: ContactPoint): number => 1 / Math.max(gap, this.roughness);
    let sum = 0;
    for (const other of this.points) if (other.normal.dot(point.normal) > FACING) sum += weightOf(other);
    return weightOf(point) / sum;
  }
}
