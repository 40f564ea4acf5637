// What the grid supplies of a thin film. It resists as theory does at a wider gap, and lubrication adds the rest.

/**
 * In cells. Below `range`, the grid takes a gap g for g + least · (1 − g/range)(1 − bend · g/range).
 * So it takes contact for a gap of `least`. With a `bend` of 1, the most, the two join without a kink.
 */
interface GapLaw {
  least: number;
  range: number;
  bend: number;
}

/** For a curved film that is squeezed, for a flat one, and for either as its surfaces slide or roll. */
export type GapLaws = Record<"squeezing" | "flat" | "sliding", GapLaw>;

/** Between two bodies, at a wall, and at a slip face. */
export type GridGaps = Record<"pair" | "wall" | "slip", GapLaws>;

/** The grid resolves wider films, and its resistance stays level in thinner ones. */
export function levelBelow(range: number): GapLaws {
  const law = { least: range, range, bend: 0 };
  return { squeezing: law, flat: law, sliding: law };
}

/** The gaps at which markers begin to be switched off. They serve any method that states none of its own. */
export const MARKER_GAPS: GridGaps = { pair: levelBelow(0.5), wall: levelBelow(1), slip: levelBelow(1) };

/** A GapLaw in the case's units. */
export class GridGap {
  readonly range: number;
  private readonly least: number;
  private readonly inverse: number;
  private readonly bend: number;

  constructor({ least, range, bend }: GapLaw, spacing: number) {
    this.range = range * spacing;
    this.least = least * spacing;
    this.inverse = 1 / this.range;
    this.bend = bend;
  }

  at(gap: number): number {
    const share = gap * this.inverse;
    return share < 1 ? gap + this.least * (1 - share) * (1 - this.bend * share) : gap;
  }
}
