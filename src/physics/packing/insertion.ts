/** Particles that have each been given a random place. */
export interface Insertion {
  count: number;
  /** Gives a particle another. */
  redraw: (index: number) => void;
  /** One movable particle of each pair that is too close. */
  tooClose: () => number[];
  /** Pushes the particles apart, and returns whether that cleared them all. */
  relax: () => boolean;
  /** It gives up after so many rounds of pushing and drawing, or when this share of the particles is caught. */
  maxRedraws: number;
  hopelessShare: number;
}

/** Makes the particles clear of each other, or else returns those that are caught. */
export function clearOverlaps(insertion: Insertion): number[] | undefined {
  const { count, redraw, tooClose, relax, maxRedraws, hopelessShare } = insertion;
  // Drawing again gives a dilute suspension the statistics of random insertion; pushes would leave pairs in contact.
  for (let [earlier, caught] = [Infinity, tooClose()]; caught.length < 0.9 * earlier; caught = tooClose()) {
    caught.forEach(redraw);
    earlier = caught.length;
  }
  for (let redraws = 0; !relax(); redraws++) {
    // A few particles can be hooked together, or wedged between obstacles or in a corner, while there is room elsewhere.
    const caught = tooClose();
    if (redraws === maxRedraws || caught.length > Math.max(20, hopelessShare * count)) return caught;
    caught.forEach(redraw);
  }
  return undefined;
}
