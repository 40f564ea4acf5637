// `contact.squeezeOnly`: the model that stored runs began with. It has only the leading term of squeezing, only where
// contact acts, and it caps stiff films. Every shape counts as a sphere.

import type { ClosestPoint } from "../../../geometry/collision/closest-point.js";
import { Vector } from "../../../geometry/vector.js";
import { cube, square } from "../../../math/arithmetic.js";
import type { Stage } from "../../flow/stage.js";
import { collides, reducedMass } from "../context.js";
import { Lubrication } from "../lubrication.js";
import { Pair } from "../pairs.js";
import type { ShapePair, ShapePairFilm } from "../shapes/shape-pair.js";
import { CENTRES, type Dashpots, NONE } from "./dashpots.js";
import { leadingTerm } from "./round.js";
import type { FilmRule } from "./rules.js";
import { STIFF } from "./slow.js";

/** The share of a pair's approach that its film may stop in one sub-step. */
const LIMIT = 0.15;

const normal = new Vector();

/** With R = R₁R₂/(R₁ + R₂): 6πμR² for spheres, and 3√2 πμ R^1.5 for discs. */
function factorOf({ dimension, drainage }: FilmRule, radius: number): number {
  return Math.PI * drainage * radius * (dimension === 3 ? 6 * radius : 3 * Math.sqrt(2 * radius));
}

function termOf({ dimension, squeezing }: FilmRule, gap: number, roughness: number): number {
  return gap > 0 ? leadingTerm(dimension, squeezing, Math.max(gap, roughness)) : 0;
}

/** Gauss's mean on an ellipsoid, and that of the half-width where there is none. */
function curvatureOf({ feature, body, height }: ClosestPoint): number {
  const { form, role, squares, isHollow } = feature;
  if (form === "plane" || isHollow) return 0;
  if (role !== "smooth" || !squares) return 1 / body.surface.halfWidth;
  const { x, y, z } = squares;
  return z === 0 ? cube(height) / (x * y) : square(height) / Math.sqrt(x * y * z);
}

/** Each point resists in proportion to its share of the sum, so equal points together resist as one does. */
class SharedFilm implements ShapePairFilm {
  constructor(
    private readonly pair: ShapePair,
    readonly rule: FilmRule,
    private readonly roughness: number,
  ) {}

  /** Returns the sum of the points' own resistances. */
  total(): number {
    const { rule, roughness } = this;
    let total = 0;
    for (const point of this.pair.points) {
      point.leading ||= factorOf(rule, 1 / (curvatureOf(point.first) + curvatureOf(point.second)));
      total += point.leading * termOf(rule, point.gap, roughness);
    }
    return total;
  }

  /** A sub-step of no length has no cap. */
  addSubStep(target: Dashpots, dt: number): void {
    const total = this.total();
    for (const point of this.pair.points) {
      const own = point.leading * termOf(this.rule, point.gap, this.roughness);
      const capped = dt > 0 ? Math.min(own, (LIMIT * point.mass) / dt) : own;
      if (own > 0) target.add((capped * own) / total, point, point.normal, NONE);
    }
  }
}

export class SqueezeOnly extends Lubrication {
  override readonly limit = LIMIT;
  private resistance = 0;

  override measureSpheres(pairs: Float64Array, at: number): boolean {
    const { bodies, films, settings } = this.context;
    const first = pairs[at + Pair.first] | 0;
    const second = pairs[at + Pair.second] | 0;
    const rule = films.between(first, second);
    this.squeezing.clear();
    this.leading = 0;
    if (!rule || first === second || !collides(this.context, first, second)) return false;
    const radius = bodies.radiusOf(first);
    const other = second < 0 ? Number.POSITIVE_INFINITY : bodies.radiusOf(second);
    this.leading = factorOf(rule, 1 / (1 / radius + 1 / other));
    this.resistance = this.leading * termOf(rule, pairs[at + Pair.gap], settings.roughness * Math.min(radius, other));
    this.squeezing.add(this.resistance, CENTRES, normal.read(pairs, at + Pair.normal), NONE);
    return this.resistance > 0;
  }

  override measureShapes(pair: ShapePair): boolean {
    const { films, settings } = this.context;
    const rule = films.between(pair.firstId, pair.secondId);
    this.squeezing.clear();
    if (!rule || !collides(this.context, pair.firstId, pair.secondId)) return false;
    const film = new SharedFilm(pair, rule, settings.roughness * pair.width);
    pair.film = film;
    this.resistance = pair.gap < rule.range ? film.total() : 0;
    if (this.resistance > 0) film.addSubStep(this.squeezing, 0);
    return this.resistance > 0;
  }

  override squeezesFast(first: number, second: number, { duration }: Stage): boolean {
    return this.resistance * duration >= STIFF * reducedMass(this.context, first, second);
  }
}
