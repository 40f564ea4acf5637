import { cached } from "../../../cached.js";
import { findCandidates } from "../../../geometry/neighbours/candidates.js";
import { type DomainBox, shiftsWithin } from "../../../geometry/neighbours/periodic-images.js";
import { lengthOf, minus, stepped, times } from "../../../geometry/vector.js";
import type { Block } from "../../../grid/block.js";
import { combinations } from "../../../grid/combinations.js";
import type { Triple } from "../../../grid/domain.js";
import { placedDistance } from "../distance-field.js";
import type { HeldBody } from "../held-body.js";
import { bandOf, type Profile } from "./profile.js";

/** Another body, or an image of it or of the body itself, `shift` cells from where it stands. */
export interface Overlap {
  other: HeldBody;
  shift: Triple;
}

/** In cells. Spheres that overlap by less only touch, and their volumes add up. */
const TOUCH = 1e-3;
/** How much nearer two bodies can be as they are aimed than as they stand, in cells. */
const TRAVEL = 4;
const NONE: readonly Overlap[] = [];

/** Whether a body's solid stays where it is. */
export function isStill({ kind }: HeldBody): boolean {
  return kind.motion === "fixed" && !kind.shape?.growth;
}

/**
 * The bodies on a block that may share points of one profile. Contact keeps free bodies apart, so they are left out.
 * Every body that reaches a point of the block is held by it, so the layout makes no difference.
 */
export class Overlaps {
  /** For the painter: the bodies whose patches were last painted while they were changing. */
  readonly visited = new WeakSet<HeldBody>();
  /** Those among still bodies are found once. */
  private lasting?: Map<HeldBody, Overlap[]>;
  private passing = new Map<HeldBody, Overlap[]>();
  /** In cells. */
  private readonly box: DomainBox;

  constructor(
    private readonly block: Block,
    private readonly profile: Profile,
  ) {
    const { domain } = block;
    this.box = { ...domain, size: domain.cells, origin: [0, 0, 0] };
  }

  /** `bodies` are in order of id, and have the same still ones each time. */
  update(bodies: readonly HeldBody[], isAimedAhead: boolean, time: number): void {
    this.passing.clear();
    if (this.lasting && bodies.every((body) => body.kind.motion === "free" || isStill(body))) return;
    const held = bodies.filter(({ kind }) => kind.motion !== "free");
    const lasting = this.lasting ?? new Map<HeldBody, Overlap[]>();
    const centres = new Float64Array(3 * held.length);
    for (const [index, { position }] of held.entries()) centres.set(position, 3 * index);
    const radii = Float64Array.from(held, ({ kind, reach }) => (kind.obstacle ? Infinity : reach));
    const gap = 2 * bandOf(this.profile) + TOUCH;
    const { starts, partners } = findCandidates({ centres, radii }, this.box, gap + TRAVEL);
    for (const [index, body] of held.entries()) {
      for (const partner of [index, ...partners.subarray(starts[index], starts[index + 1])]) {
        const other = held[partner];
        const areStill = isStill(body) && isStill(other);
        if (areStill && this.lasting) continue;
        const areSpheres = this.profile.name === "ramp" && !this.profile.paint && !body.kind.shape && !other.kind.shape;
        const travel = isAimedAhead && !areStill ? TRAVEL : 0;
        const limit = (areSpheres ? -TOUCH : gap) + travel + this.grownBy(body, time) + this.grownBy(other, time);
        const lists = areStill ? lasting : this.passing;
        for (const shift of this.shiftsBetween(body, other, limit)) {
          cached(lists, body, () => []).push({ other, shift });
          if (other !== body) cached(lists, other, () => []).push({ other: body, shift: times(shift, -1) });
        }
      }
    }
    this.lasting = lasting;
  }

  of(body: HeldBody): readonly Overlap[] {
    const lasting = this.lasting?.get(body) ?? NONE;
    return this.passing.has(body) ? [...lasting, ...(this.passing.get(body) ?? [])] : lasting;
  }

  /** Whether the body meets one that moves or grows, or does so itself. */
  areChanging(body: HeldBody): boolean {
    return this.passing.has(body);
  }

  /** In cells. */
  grownBy({ kind }: HeldBody, time: number): number {
    return ((kind.shape?.growth ?? 0) * time) / this.block.domain.spacing;
  }

  /** The shifts of `other` at which its surface may come within `limit` of the body's. */
  private shiftsBetween(body: HeldBody, other: HeldBody, limit: number): Triple[] {
    const { cells, dimension, periodic } = this.block.domain;
    const along = (axis: number): number[] => {
      if (axis >= dimension || !periodic[axis]) return [0];
      // A body is cut off at the faces, or else reaches less than a period to each side.
      const [[middle, half], [otherMiddle, otherHalf]] = [body, other].map(({ kind, position, reach }) =>
        kind.obstacle?.cuts[axis]
          ? [cells[axis] / 2, cells[axis] / 2]
          : [position[axis], Math.min(reach, cells[axis]) + Math.abs(limit)],
      );
      return shiftsWithin(otherMiddle - middle, cells[axis], half + otherHalf);
    };
    return combinations(along).filter(
      (shift) => (other !== body || shift.some(Boolean)) && this.leastGap(body, other, shift) < limit,
    );
  }

  /** A lower bound, which is exact if one of them is a plain sphere. */
  private leastGap(body: HeldBody, other: HeldBody, shift: Triple): number {
    const arm = stepped(minus(other.position, body.position), 1, shift);
    const [shaped, round, sign] = body.kind.shape ? [body, other, 1] : [other, body, -1];
    const { shape } = shaped.kind;
    if (shape && !round.kind.shape)
      return (
        placedDistance(shape, this.block.domain.spacing, [0, 0, 0], shaped.orientation)(...times(arm, sign)) -
        round.radius
      );
    if (body.kind.shape?.inverted || other.kind.shape?.inverted) return Number.NEGATIVE_INFINITY;
    return lengthOf(arm) - body.reach - other.reach;
  }
}
