import { square } from "../../math/arithmetic.js";
import { cos, sin } from "../../math/elementary.js";

/** How far inside the surface the markers stand, in cells. The kernel's width makes a body act this much larger. */
export const RETRACTION = { 2: 0.33, 3: 0.37 } as const;

/** The markers of a sphere or disc, with lengths in cells. */
export interface MarkerShell {
  radius: number;
  volume: number;
  /** Marker spacings in half a great circle. Shells of equal resolution share their points. */
  resolution: number;
  count: number;
}

/** The number of markers on each circle of latitude. Multiples of four keep the grid's mirror symmetries. */
function ringCounts(dimension: number, resolution: number): number[] {
  const around = (sine: number): number => 4 * Math.max(1, Math.round((resolution * sine) / 2));
  if (dimension === 2) return [around(1)];
  return Array.from({ length: resolution }, (_, ring) =>
    around(sin((Math.PI * (Math.min(ring, resolution - 1 - ring) + 0.5)) / resolution)),
  );
}

/** Of a shell one cell thick about this radius. */
export function shellVolume(dimension: number, radius: number): number {
  return dimension === 2 ? 2 * Math.PI * radius : (Math.PI / 3) * (12 * square(radius) + 1);
}

/** Markers about one cell apart, sharing a shell one cell thick (Uhlmann 2005). */
export function shellOf(dimension: 2 | 3, bodyRadius: number): MarkerShell {
  const radius = Math.max(bodyRadius - RETRACTION[dimension], bodyRadius / 2);
  const resolution = Math.max(2, Math.round(Math.PI * radius));
  return {
    radius,
    volume: shellVolume(dimension, radius),
    resolution,
    count: ringCounts(dimension, resolution).reduce((sum, count) => sum + count),
  };
}

/** x, y, z and the share of the surface for each marker on the unit sphere or circle, from the lowest ring up. */
export function unitPoints(dimension: number, resolution: number): number[] {
  const counts = ringCounts(dimension, resolution);
  const angleOf = (ring: number): number => (Math.PI * ring) / counts.length;
  return counts.flatMap((count, ring) => {
    const share = (cos(angleOf(ring)) - cos(angleOf(ring + 1))) / (2 * count);
    const height = dimension === 2 ? 0 : -cos(angleOf(ring + 0.5));
    const width = sin(angleOf(ring + 0.5));
    const stagger = Math.min(ring, counts.length - 1 - ring) % 2 === 0 ? 0.5 : 0;
    return Array.from({ length: count }, (_, index) => {
      const longitude = (2 * Math.PI * (index + stagger)) / count;
      return [width * cos(longitude), width * sin(longitude), height, share];
    }).flat();
  });
}
