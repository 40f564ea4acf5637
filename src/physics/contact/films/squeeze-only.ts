// `contact.squeezeOnly`: the model that stored runs began with. It has only the leading term of squeezing, only where
// contact acts, and it caps stiff films. Every shape counts as a sphere.

import type { Witness } from "../../../geometry/collision/closest-point.js";
import { Vector } from "../../../geometry/vector.js";
import { cube, square } from "../../../math/arithmetic.js";
import type { Stage } from "../../flow/stage.js";
import { collides, reducedMass } from "../context.js";
import { Lubrication } from "../lubrication.js";
import { Pair } from "../pairs.js";
import type { Encounter } from "../shapes/shape-pair.js";
import { CENTRES, type Dashpots, NONE } from "./dashpots.js";
import { strongTerm } from "./round.js";
import type { FilmRule } from "./rules.js";
import type { EncounterFilm } from "./shape-film.js";
import { STIFF } from "./slow.js";

/** The share of a pair's approach that its film may stop in one sub-step. */
const LIMIT = 0.15;

const normal = new Vector();

/** With R = R₁R₂/(R₁ + R₂): 6πμR² for spheres, and 3√2 πμ R^1.5 for discs. */
function factorOf({ dimension, drainage }: FilmRule, radius: number): number {
  return Math.PI * drainage * radius * (dimension === 3 ? 6 * radius : 3 * Math.sqrt(2 * radius));
}

function termOf({ dimension, squeezing }: FilmRule, gap: number, roughness: number): number {
  return gap > 0 ? strongTerm(dimension, squeezing, Math.max(gap, roughness)) : 0;
}

/** Gauss's mean on an ellipsoid, and that of the half-width where there is none. */
function curvatureOf({ feature, body, height }: Witness): number {
  const { form, role, squares, isHollow } = feature;
  if (form === "plane" || isHollow) return 0;
  if (role !== "smooth" || !squares) return 1 / body.surface.halfWidth;
  const { x, y, z } = squares;
  return z === 0 ? cube(height) / (x * y) : square(height) / Math.sqrt(x * y * z);
}

/** Each touch resists in proportion to its share of the sum, so equal touches together resist as one does. */
class SharedFilm implements EncounterFilm {
  constructor(
    private readonly encounter: Encounter,
    readonly rule: FilmRule,
    private readonly roughness: number,
  ) {}

  /** Returns the sum of the touches' own resistances. */
  total(): number {
    const { rule, roughness } = this;
    let total = 0;
    for (const touch of this.encounter.touches) {
      touch.strong ||= factorOf(rule, 1 / (curvatureOf(touch.first) + curvatureOf(touch.second)));
      total += touch.strong * termOf(rule, touch.gap, roughness);
    }
    return total;
  }

  /** A sub-step of no length has no cap. */
  addSubStep(target: Dashpots, dt: number): void {
    const total = this.total();
    for (const touch of this.encounter.touches) {
      const own = touch.strong * termOf(this.rule, touch.gap, this.roughness);
      const capped = dt > 0 ? Math.min(own, (LIMIT * touch.mass) / dt) : own;
      if (own > 0) target.add((capped * own) / total, touch, touch.normal, NONE);
    }
  }
}

export class SqueezeOnly extends Lubrication {
  override readonly limit = LIMIT;
  private resistance = 0;

  override measureSpheres(pairs: Float64Array, at: number): boolean {
    const { bodies, films, settings } = this.world;
    const first = pairs[at + Pair.first] | 0;
    const second = pairs[at + Pair.second] | 0;
    const rule = films.between(first, second);
    this.squeezing.clear();
    this.strong = 0;
    if (!rule || first === second || !collides(this.world, first, second)) return false;
    const radius = bodies.radiusOf(first);
    const other = second < 0 ? Number.POSITIVE_INFINITY : bodies.radiusOf(second);
    this.strong = factorOf(rule, 1 / (1 / radius + 1 / other));
    this.resistance = this.strong * termOf(rule, pairs[at + Pair.gap], settings.roughness * Math.min(radius, other));
    this.squeezing.add(this.resistance, CENTRES, normal.read(pairs, at + Pair.normal), NONE);
    return this.resistance > 0;
  }

  override measureShapes(encounter: Encounter): boolean {
    const { films, settings } = this.world;
    const rule = films.between(encounter.firstId, encounter.secondId);
    this.squeezing.clear();
    if (!rule || !collides(this.world, encounter.firstId, encounter.secondId)) return false;
    const film = new SharedFilm(encounter, rule, settings.roughness * encounter.width);
    encounter.film = film;
    this.resistance = encounter.gap < rule.range ? film.total() : 0;
    if (this.resistance > 0) film.addSubStep(this.squeezing, 0);
    return this.resistance > 0;
  }

  override squeezesFast(first: number, second: number, { duration }: Stage): boolean {
    return this.resistance * duration >= STIFF * reducedMass(this.world, first, second);
  }
}
