import { isBuried } from "../../geometry/collision/overlap.js";
import { periodsOf } from "../../geometry/neighbours/periodic-images.js";
import { AXES, Vector } from "../../geometry/vector.js";
import type { Stage } from "../flow/stage.js";
import { type ContactContext, collides, writeWallVelocity } from "./context.js";
import { Dashpots, NONE } from "./films/dashpots.js";
import { leadingTerm, RoundFilm, weakerTerm } from "./films/round.js";
import type { FilmRule } from "./films/rules.js";
import { ShapeFilm } from "./films/shape-film.js";
import { SlowFilms } from "./films/slow.js";
import type { FluidResponse } from "./fluid-response.js";
import { Pair } from "./pairs.js";
import type { ShapePair } from "./shapes/shape-pair.js";

/** Measures the film of one pair after another, at the start of a stage. */
export class Lubrication {
  /** The last pair's dashpots. Sliding and rolling keep their resistance through the stage; squeezing need not. */
  readonly squeezing = new Dashpots();
  readonly sliding = new Dashpots();
  /** For spheres: the factor of the leadingTerm, and the rest of the resistance to squeezing. */
  leading = 0;
  weaker = 0;
  /** The share of a pair's approach that its film may stop in one sub-step. */
  readonly limit: number = Number.POSITIVE_INFINITY;
  readonly slow: SlowFilms;
  /** The spheres that are near their own periodic images, once for each axis along which they are. */
  readonly selfPairs: { id: number; record: Float64Array }[] = [];
  private readonly round = new RoundFilm();
  private readonly arms = { firstArm: new Vector(), secondArm: new Vector() };

  constructor(
    protected readonly context: ContactContext,
    fluid: FluidResponse,
  ) {
    const { bodies, films } = context;
    const periods = periodsOf(bodies.surroundings.domain);
    this.slow = new SlowFilms(bodies, fluid, context.settings.squeezeOnly === true);
    for (let id = 0; id < bodies.count; id++) {
      const { shape, diameter } = bodies.particles[id];
      for (let axis = 0; axis < 3 && !shape && bodies.isOwn(id); axis++) {
        const period = periods[axis];
        if (period === 0 || !(period - diameter < (films.between(id, id)?.range ?? -diameter))) continue;
        const record = new Float64Array(Pair.length);
        record[Pair.first] = record[Pair.second] = id;
        record[Pair.gap] = period - diameter;
        AXES[axis].write(record, Pair.normal);
        this.selfPairs.push({ id, record });
      }
    }
  }

  /**
   * For the Pair of spheres at pairs[at], or a sphere and a face. Unless it `isSubStepped`, its gap is taken at the middle
   * of the stage. Returns false if there is no film.
   */
  measureSpheres(pairs: Float64Array, at: number, isSubStepped: boolean, stage: Stage): boolean {
    const { context, round, arms, slow } = this;
    const { bodies, films, settings } = context;
    const first = pairs[at + Pair.first] | 0;
    const second = pairs[at + Pair.second] | 0;
    const rule = films.between(first, second);
    const now = pairs[at + Pair.gap];
    this.squeezing.clear();
    this.sliding.clear();
    this.leading = this.weaker = 0;
    if (!rule || (now >= rule.range && !isSubStepped)) return false;
    const { dimension } = rule;
    const radius = bodies.radiusOf(first);
    const other = second < 0 ? Number.POSITIVE_INFINITY : bodies.radiusOf(second);
    round.normal.read(pairs, at + Pair.normal);
    round.first.set(1 / radius, 0, 1 / radius);
    round.second.set(1 / other, 0, 1 / other);
    round.setFactors(rule, dimension);
    this.leading = round.leading;
    if (now >= rule.range) return false;

    this.moveWall(first, second, stage);
    const { normal } = round;
    const opening = normal.dotAt(slow.motions, 6 * first) - normal.dotAt(slow.motions, 6 * slow.slotOf(second));
    const gap = isSubStepped ? now : now + (stage.duration * opening) / 2;
    if (Math.min(now, gap) <= rule.touching && !collides(context, first, second)) return false;
    const felt = Math.max(gap, settings.roughness * Math.min(radius, other));
    this.weaker = round.weaker * weakerTerm(dimension, rule.squeezing, felt);
    round.orient(dimension);
    // A face does not turn, so its arm is of no account.
    arms.firstArm.copy(normal).scale(-radius - now / 2);
    arms.secondArm.copy(normal).scale(second < 0 ? 0 : other + now / 2);
    round.addSliding(this.sliding, arms, weakerTerm(dimension, rule.sliding, felt));
    if (!isSubStepped && first !== second)
      this.squeezing.add(
        round.leading * leadingTerm(dimension, rule.squeezing, felt) + this.weaker,
        arms,
        normal,
        NONE,
      );
    return true;
  }

  /** The same for a pair with a shape, which gets its `film` if it can have one. */
  measureShapes(pair: ShapePair, isSubStepped: boolean, stage: Stage): boolean {
    const { context, slow } = this;
    const { firstId, secondId } = pair;
    const rule = context.films.between(firstId, secondId);
    this.squeezing.clear();
    this.sliding.clear();
    if (!rule || (pair.points.length === 0 && !isSubStepped)) return false;
    const lands = collides(context, firstId, secondId);
    const film = this.filmOf(pair, rule, lands);
    pair.film = film;
    if (pair.points.length === 0) return false;
    this.moveWall(firstId, secondId, stage);
    const nearest = pair.nearest();
    const opening =
      nearest.firstRate(slow.motions, 6 * firstId) - nearest.secondRate(slow.motions, 6 * slow.slotOf(secondId));
    const lead = isSubStepped ? 0 : (stage.duration * opening) / 2;
    if (!lands && (pair.gap + Math.min(0, lead) <= rule.touching || isBuried(pair))) return false;
    film.measure(lead, this.sliding);
    if (!isSubStepped) film.addSqueezing(this.squeezing, lead);
    return true;
  }

  /** Whether the last pair's squeezing needs sub-steps. */
  squeezesFast(first: number, second: number, _stage: Stage): boolean {
    return this.slow.isStiff(this.squeezing, first, second);
  }

  /**
   * Faces as smooth as the roughness would take thousands of times longer to land than a sphere. So where contact
   * acts, a flat film levels off at the root of the roughness.
   */
  private filmOf(pair: ShapePair, rule: FilmRule, lands: boolean): ShapeFilm {
    const { roughness } = this.context.settings;
    return new ShapeFilm(pair, rule, roughness, lands ? Math.sqrt(roughness) : roughness);
  }

  private moveWall(first: number, second: number, { startTime, duration }: Stage): void {
    if (second >= 0) return;
    const { context, slow } = this;
    writeWallVelocity(context, -1 - second, first, startTime + duration / 2, slow.motions, 6 * slow.slotOf(second));
  }
}
