import { square } from "../../math/arithmetic.js";
import { AXES, Vector } from "../vector.js";
import type { ClosestPoint } from "./closest-point.js";
import { Curvature } from "./curvature.js";

export type Side = "first" | "second";

/** Lines that cross at a smaller sine have no common normal to speak of. Their ends touch instead. */
const PARALLEL = 0.03;
/** The normal turns by at most this tangent in one of Newton's steps. */
const LONGEST_TURN = 0.5;
const MOST_PASSES = 40;

const between = new Vector();
const apart = new Vector();
const line = new Vector();
const otherLine = new Vector();
const tangent = new Vector();
const otherTangent = new Vector();
const turn = new Vector();
const start = new Vector();
const radii = new Curvature();

/**
 * The closest points of two features, whose lines and planes count as endless. A plane or two lines fix the normal n.
 * Otherwise n makes the gap along it, n · (first point − second point), greatest, or least inside a hollow.
 */
export class ClosestPair {
  /** From the second towards the first. */
  readonly normal = new Vector();
  gap = 0;
  /** Its place in a list of the surfaces' features that does not depend on how they were searched. */
  order = 0;

  /** `shift` is added to the difference of the bodies' positions. */
  constructor(
    readonly first: ClosestPoint,
    readonly second: ClosestPoint,
    public shift: Vector,
    private readonly dimension: number,
  ) {}

  /** The first body's position, from the second's. */
  betweenOf(target: Vector): Vector {
    return target.difference(this.first.body.position, this.second.body.position).add(this.shift);
  }

  /**
   * Starts from the present normal, and ends when the points are within `tolerance` of one normal line. Returns false
   * if they never are, or as soon as the gap is known to be above `limit`.
   */
  converge(tolerance: number, limit = Number.POSITIVE_INFINITY): boolean {
    const { first, second, normal } = this;
    this.betweenOf(between);
    const firstForm = first.feature.form;
    const secondForm = second.feature.form;
    if (firstForm === "plane" || secondForm === "plane") {
      const sign = firstForm === "plane" ? -1 : 1;
      const plane = sign < 0 ? first : second;
      plane.directionOf(normal).scale(sign);
      this.measure();
      plane.point.add(apart, sign);
      return this.gap <= limit;
    }
    if (firstForm === "line" && secondForm === "line") return this.cross() && this.gap <= limit;
    const straight = firstForm === "line" ? first : secondForm === "line" ? second : undefined;
    if (straight) normal.flatten(straight.directionOf(line)).normalise();
    const axis = straight ? line : this.dimension === 2 ? AXES[2] : undefined;
    const hasConverged = this.turnNormal(axis, tolerance, limit);
    straight?.point.add(line, (straight === first ? -1 : 1) * apart.dot(line));
    return hasConverged;
  }

  /** `width` is the surfaces' smaller half-width. */
  isWithinBorders(width: number): boolean {
    return this.first.isWithinBorders(width) && this.second.isWithinBorders(width);
  }

  /** Sets the points and the gap for the present normal, and leaves their offset across it in `apart`. */
  private measure(): void {
    const { first, second, normal } = this;
    first.moveToNormal(normal, -1);
    second.moveToNormal(normal, 1);
    this.gap = apart.difference(first.point, second.point).add(between).dot(normal);
    apart.add(normal, -this.gap);
  }

  private cross(): boolean {
    const { first, second, normal } = this;
    const sine = turn.cross(first.directionOf(line), second.directionOf(otherLine)).length();
    if (sine < PARALLEL) return false;
    const sign = turn.dot(normal) < 0 ? -1 : 1;
    normal.copy(turn).scale(sign / sine);
    this.measure();
    const cosine = line.dot(otherLine);
    first.point.add(line, (cosine * apart.dot(otherLine) - apart.dot(line)) / square(sine));
    second.point.add(otherLine, (apart.dot(otherLine) - cosine * apart.dot(line)) / square(sine));
    return true;
  }

  /** Newton's method, with steps halved until they improve the gap. The normal stays across `axis`, if there is one. */
  private turnNormal(axis: Vector | undefined, tolerance: number, limit: number): boolean {
    const { normal } = this;
    const sense = this.first.feature.isHollow || this.second.feature.isHollow ? -1 : 1;
    this.measure();
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      if (sense > 0 && this.gap > limit) return false;
      const squared = axis ? square(tangent.cross(axis, normal).dot(apart)) : apart.dot(apart);
      if (squared <= tolerance * tolerance) return this.gap <= limit;
      this.findTurn(axis, sense);
      const before = this.gap;
      start.copy(normal);
      for (let share = 1; pass < MOST_PASSES; share /= 2, pass++) {
        normal.copy(start).add(turn, share).normalise();
        this.measure();
        if (sense * (this.gap - before) > -tolerance) break;
      }
    }
    return false;
  }

  /** Solves (R₁ + R₂ + gap) turn = apart, where R holds the radii of curvature, made definite if it is not. */
  private findTurn(axis: Vector | undefined, sense: number): void {
    if (!axis) otherTangent.cross(this.normal, tangent.copy(apart).flatten(this.normal).normalise());
    this.first.addRadii(radii.set(0, 0, 0), tangent, otherTangent);
    this.second.addRadii(radii, tangent, otherTangent);
    const offset = tangent.dot(apart);
    let along = sense * (radii.xx + this.gap);
    let across = axis ? along : sense * (radii.yy + this.gap);
    const mixed = axis ? 0 : sense * radii.xy;
    const least = (along + across) / 2 - Math.sqrt(square((along - across) / 2) + mixed * mixed);
    const lift = Math.max(0, Math.abs(offset) / LONGEST_TURN - least);
    along += lift;
    across += lift;
    const factor = (sense * offset) / (along * across - mixed * mixed);
    turn.copy(tangent).scale(factor * across);
    if (!axis) turn.add(otherTangent, -factor * mixed);
  }
}
