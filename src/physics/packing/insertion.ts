/**
 * Makes particles at random places clear of each other, or else returns those that are caught. `tooClose` lists one
 * movable particle of each pair that is, and `relax` pushes them apart and returns whether that cleared them all.
 */
export function clearOverlaps(
  redraw: (index: number) => void,
  tooClose: () => number[],
  relax: () => boolean,
  { maxRedraws, mostCaught }: { maxRedraws: number; mostCaught: number },
): number[] | undefined {
  // Drawing again gives a dilute suspension the statistics of random insertion; pushes would leave pairs in contact.
  for (let [earlier, caught] = [Infinity, tooClose()]; caught.length < 0.9 * earlier; caught = tooClose()) {
    caught.forEach(redraw);
    earlier = caught.length;
  }
  for (let redraws = 0; !relax(); redraws++) {
    // A few particles can be hooked together, or wedged between obstacles or in a corner, while there is room elsewhere.
    const caught = tooClose();
    if (redraws === maxRedraws || caught.length > Math.max(20, mostCaught)) return caught;
    caught.forEach(redraw);
  }
  return undefined;
}
