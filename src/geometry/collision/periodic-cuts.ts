// The periodic images in which a body can meet an obstacle that is cut off at the faces. Only what lies in the box is
// solid, but the obstacle's features, and its signed distance, know nothing of the cuts.

import { combinations } from "../../grid/combinations.js";
import type { Domain, Triple } from "../../grid/domain.js";
import { shiftsWithin, wrapped } from "../neighbours/periodic-images.js";
import { AXES, Vector } from "../vector.js";
import type { ClosestPair, Side } from "./closest-pair.js";
import type { ClosestPoint } from "./closest-point.js";
import { CONVEX_MARGIN, DEEPEST } from "./feature.js";
import type { PlacedSurface } from "./surface.js";

/** The cut lies this share of a period off the faces, where round-off would decide for a body that starts on them. */
const CUT_OFFSET = 1.3e-7;
/** A corner or edge within this many cells of a cut is on the seam, as an end that near a face is flush with it. */
const SEAM_CELLS = 0.05;
/** The surface beyond the seam is tried this many cells away. A smaller slope there counts as none. */
const PROBE_CELLS = 0.1;
const LEAST_SLOPE = 0.01;

const place = new Vector();
const probe = new Vector();
const scratch = new Vector();

/** Where the obstacle of a pair is cut off. */
export class PeriodicCuts {
  private readonly seam: number;

  /** `side` is the obstacle's, and `axes` are those that it spans. */
  constructor(
    readonly domain: Domain,
    readonly axes: readonly number[],
    readonly side: Side,
  ) {
    this.seam = SEAM_CELLS * domain.spacing;
  }

  /** The side of the body that is not cut. */
  get wholeSide(): Side {
    return this.side === "first" ? "second" : "first";
  }

  /** How far the whole body's position is beyond the cuts, in the image with this shift. It is negative between them. */
  depthBeyond(position: Vector, shift: Vector): number {
    place.copy(position).add(shift, this.side === "first" ? -1 : 1);
    return Math.max(...this.axes.map((axis) => this.beyond(place, axis)));
  }

  /** Whether closest points are those of the true solid. `width` is the surfaces' smaller half-width. */
  keeps(pair: ClosestPair, width: number): boolean {
    const { body, point } = pair[this.side];
    const outward = this.side === "first" ? -1 : 1;
    place.copy(body.position).add(point);
    if (!this.isOnSurface(pair[this.side], pair.normal)) return false;
    // An overlap runs from the obstacle's point to the other's. Beyond the cut, what seems solid need not be.
    if (pair.gap >= 0 || this.holds(probe.copy(place).add(pair.normal, outward * pair.gap))) return true;
    if (pair.gap < -DEEPEST * width) return false;
    const whole = pair[this.wholeSide];
    scratch.copy(whole.point).add(pair.normal, -outward * pair.gap);
    return Math.min(whole.body.distanceAt(scratch), this.distanceAt(body, probe)) < CONVEX_MARGIN * width;
  }

  /**
   * Whether the obstacle's point, at `place`, is on its true surface. A corner or edge on the seam belongs to both ends,
   * each of which knows only some of its normals.
   */
  private isOnSurface(closest: ClosestPoint, normal: Vector): boolean {
    const { form, squares } = closest.feature;
    const isSharp = form !== "plane" && !squares;
    if (!isSharp && !this.holds(place)) return false;
    for (const axis of this.axes) {
      const beyond = this.beyond(place, axis);
      if (beyond > this.seam) return false;
      if (beyond < -this.seam) continue;
      if (this.isOverhang(closest, axis) || (isSharp && !this.standsOut(closest, normal, axis))) return false;
    }
    return true;
  }

  /** Whether a face or edge only begins at the seam, as those of a lengthened end do. */
  private isOverhang({ body, feature }: ClosestPoint, axis: number): boolean {
    const { form, corners, centre, direction, radius, squares } = feature;
    const isEdge = form === "line" && !squares;
    const ends = isEdge ? [-radius, radius].map((length) => centre.clone().add(direction, length)) : corners;
    const { origin, size } = this.domain;
    const middle = origin[axis] + size[axis] / 2;
    // Beyond the cut at `place` only: a face that runs through the whole box ends beyond both.
    const sign = Math.sign(place.along(axis) - middle);
    const depths = ends.map(
      (end) =>
        sign * (scratch.copy(end).transform(body.rotation).add(body.position).along(axis) - middle) - size[axis] / 2,
    );
    return Math.min(...depths) > -this.seam && Math.max(...depths) > this.seam;
  }

  /** Whether the surface beyond the seam stays under the tangent plane at `place`, and bends away from this end's. */
  private standsOut(closest: ClosestPoint, normal: Vector, axis: number): boolean {
    const { origin, size, spacing } = this.domain;
    const { body, feature } = closest;
    const sign = Math.sign(place.along(axis) - origin[axis] - size[axis] / 2);
    const step = PROBE_CELLS * spacing;
    const fallAlong = (way: Vector): number => this.distanceAt(body, way.scale(step).add(place)) / step;
    if (fallAlong(probe.copy(AXES[axis]).scale(sign).flatten(normal).normalise()) < -LEAST_SLOPE) return false;
    const crossesSeam = Math.abs(closest.directionOf(probe).along(axis)) > LEAST_SLOPE;
    // The limits after the first run along the surface, away from the corner or edge.
    return (
      crossesSeam ||
      feature.limits.slice(1).every((limit) => {
        probe.copy(limit).transform(body.rotation).scale(-1);
        return sign * probe.along(axis) < LEAST_SLOPE || fallAlong(probe) > LEAST_SLOPE;
      })
    );
  }

  /** How far a point is beyond the nearer cut of an axis. */
  private beyond(point: Vector, axis: number): number {
    const { origin, size } = this.domain;
    return Math.abs(point.along(axis) - origin[axis] - size[axis] / 2) - size[axis] / 2;
  }

  private holds(point: Vector): boolean {
    const { origin, size } = this.domain;
    return this.axes.every((axis) => {
      const share = (point.along(axis) - origin[axis]) / size[axis] + CUT_OFFSET;
      return share >= 0 && share < 1;
    });
  }

  /** The obstacle's signed distance at the image of a point that is in the box. It overwrites the point. */
  private distanceAt(obstacle: PlacedSurface, point: Vector): number {
    const { origin, size } = this.domain;
    for (const axis of this.axes)
      point.add(AXES[axis], wrapped(point.along(axis), origin[axis], size[axis]) - point.along(axis));
    return obstacle.distanceAt(point.add(obstacle.position, -1));
  }
}

/** The periodic images in which two surfaces meet. */
export interface Images {
  /** One for each, which is added to the difference of the positions. The first is that of the body in the box. */
  shifts: Vector[];
  /** Present if one of the two is an obstacle that the box cuts off. */
  cuts?: PeriodicCuts;
}

/**
 * A body on a periodic face has a part at each end of an obstacle that spans the box. So it takes part with each
 * image that comes within `limit` of the box, and closest points count in the image that has them inside.
 */
export function imagesAcrossCuts(
  domain: Domain,
  spans: Triple<boolean>,
  position: Vector,
  limit: number,
  isFirst: boolean,
  shift: readonly number[],
): Images {
  const { origin, size } = domain;
  const along = (axis: number): number[] => {
    if (!spans[axis]) return [shift[axis]];
    const fromMiddle = position.along(axis) - origin[axis] - size[axis] / 2;
    const others = shiftsWithin(fromMiddle, size[axis], size[axis] / 2 + limit).filter((each) => each !== 0);
    return [0, ...others.map((each) => (isFirst ? each : -each))];
  };
  const axes = [0, 1, 2].filter((axis) => spans[axis]);
  const cuts = new PeriodicCuts(domain, axes, isFirst ? "second" : "first");
  return { shifts: combinations(along).map((each) => new Vector(...each)), cuts };
}
