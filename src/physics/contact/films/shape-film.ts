import { findCurvature } from "../../../geometry/collision/curvature.js";
import { facesOf } from "../../../geometry/collision/faces.js";
import { Vector } from "../../../geometry/vector.js";
import { square } from "../../../math/arithmetic.js";
import type { Touch } from "../shapes/contact-point.js";
import type { Encounter } from "../shapes/shape-pair.js";
import { Dashpot, Dashpots, NONE } from "./dashpots.js";
import { addFlatFilms, FACING, type FilmSite } from "./flat.js";
import { addLineFilm } from "./line.js";
import { RoundFilm, strongTerm, weakTerm } from "./round.js";
import type { FilmRule } from "./rules.js";

/** Flat films and lines are measured anew once a gap has changed by this share. */
const CHANGE = 0.01;

const round = new RoundFilm();

/** What the sub-steps know of the film of a pair with a shape. */
export interface EncounterFilm {
  readonly rule: FilmRule;
  /** Adds its squeezing at the present touches, for a sub-step of length dt. */
  addSubStep(target: Dashpots, dt: number): void;
}

/** The films of a pair with a shape, over one stage: round ones at its touches, and those along lines and faces. */
export class ShapeFilm implements EncounterFilm {
  readonly roughness: number;
  /** The squeezing of lines and faces. */
  private readonly broad = new Dashpots();
  /** The touches that were measured, and the least gap that a line or face among them sees. */
  private touches: Touch[] = [];
  private finest = Number.POSITIVE_INFINITY;

  /** Both shares are of the pair's smaller half-width, and give the least gap that a curved and a flat film see. */
  constructor(
    private readonly encounter: Encounter,
    readonly rule: FilmRule,
    roughnessShare: number,
    private readonly flatnessShare: number,
  ) {
    this.roughness = roughnessShare * encounter.width;
  }

  /** Measures the films as if every gap were wider by `lead`. Adds their sliding and rolling to `sliding`. */
  measure(lead: number, sliding?: Dashpots): void {
    const { encounter, rule, roughness } = this;
    const { first, second, touches, width, spanning } = encounter;
    const { dimension } = rule;
    const extent = Math.min(first.surface.tree.radius, second.surface.tree.radius);
    const isSharp = (touch: Touch): boolean => {
      round.normal.copy(touch.normal);
      round.orient(dimension);
      return !(
        findCurvature(round.first, touch.first, round.tangents, dimension) &&
        findCurvature(round.second, touch.second, round.tangents, dimension)
      );
    };
    const sharp: Touch[] = [];
    this.touches = touches;
    for (const touch of touches) {
      touch.measuredGap = touch.gap;
      touch.strong = touch.weak = 0;
      if (isSharp(touch)) {
        sharp.push(touch);
        continue;
      }
      const gap = Math.max(touch.gap + lead, roughness);
      const share = touches.length > 1 ? this.shareOf(touch) : 1;
      // A film is √(2Rg) wide, but no wider than the bodies.
      round.weigh(rule, dimension, (2 * gap) / square(extent));
      touch.strong = share * round.strong;
      touch.weak = share * round.weak * weakTerm(dimension, rule.squeezing, gap);
      if (sliding) round.addSliding(sliding, touch, share * weakTerm(dimension, rule.sliding, gap));
    }

    this.broad.clear();
    const hasFaces = facesOf(first.surface, dimension).length > 0 && facesOf(second.surface, dimension).length > 0;
    const hasLine = sharp.length > 0 && (first.surface.side ?? second.surface.side) !== undefined;
    const flatness = this.flatnessShare * width;
    this.finest = hasLine ? roughness : hasFaces ? flatness : Number.POSITIVE_INFINITY;
    if (touches.length === 0 || !(hasFaces || hasLine)) return;
    const between = encounter.nearest().betweenOf(new Vector());
    const site: FilmSite = { rule, first, second, between, width, lead, roughness, flatness, spanning };
    const normals = touches.map(({ normal }) => normal);
    if (hasFaces) addFlatFilms(site, normals, this.broad, sliding);
    if (hasLine) addLineFilm(site, sharp, this.broad, sliding);
  }

  addSubStep(target: Dashpots): void {
    let isStale = this.touches !== this.encounter.touches;
    for (const { gap, measuredGap } of this.touches) {
      isStale ||= Math.abs(gap - measuredGap) > CHANGE * Math.max(gap, this.finest);
      isStale ||= this.finest <= this.roughness && gap > 0 !== measuredGap > 0;
    }
    if (isStale) this.measure(0);
    this.addSqueezing(target, 0);
  }

  /** A curved film ends at contact. A flat one does not, since its faces may touch at one edge only. */
  addSqueezing(target: Dashpots, lead: number): void {
    const { rule, roughness, broad } = this;
    for (const touch of this.touches) {
      const gap = touch.gap + lead;
      if (touch.strong === 0 || gap <= 0 || gap >= rule.squeezing.range) continue;
      const term = strongTerm(rule.dimension, rule.squeezing, Math.max(gap, roughness));
      target.add(touch.strong * term + touch.weak, touch, touch.normal, NONE);
    }
    for (let at = 0; at < broad.end; at += Dashpot.length) target.copy(broad.values, at, 0, 0);
  }

  /** Touches that face the same way, as on a fine mesh, share one film. The closest has the most of it. */
  private shareOf(touch: Touch): number {
    const weightOf = ({ gap }: Touch): number => 1 / Math.max(gap, this.roughness);
    let sum = 0;
    for (const other of this.touches) if (other.normal.dot(touch.normal) > FACING) sum += weightOf(other);
    return weightOf(touch) / sum;
  }
}
