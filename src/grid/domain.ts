/** One entry per axis. In 2D the third is 0 for vectors and 1 for counts. */
export type Triple<Item = number> = [Item, Item, Item];

export const AXIS_NAMES = ["x", "y", "z"] as const;

/** Face 2·axis is the low face of that axis, and 2·axis + 1 the high one. */
export const FACE_NAMES = ["x-", "x+", "y-", "y+", "z-", "z+"] as const;

/** The box and its uniform grid of cubic cells. */
export interface Domain {
  dimension: 2 | 3;
  cells: Triple;
  origin: Triple;
  size: Triple;
  /** The edge of a cell, h. */
  spacing: number;
  periodic: Triple<boolean>;
}

export function perAxis<Item>(make: (axis: number) => Item): Triple<Item> {
  return [make(0), make(1), make(2)];
}

/** The axes that the case has: [0, 1] or [0, 1, 2]. */
export function axesOf(domain: Pick<Domain, "dimension">): number[] {
  return domain.dimension === 2 ? [0, 1] : [0, 1, 2];
}

export function product(counts: Triple): number {
  return counts[0] * counts[1] * counts[2];
}

/** The axes of the plane across `normal`. */
export function axesAcross(normal: number): [number, number] {
  return [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2];
}
