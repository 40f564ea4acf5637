import { median } from "../services/coordinator/run-log.js";
import type { Case } from "../src/case/case.js";
import { product } from "../src/grid/domain.js";
import { Window } from "../src/grid/field.js";
import { Heap } from "../src/grid/heap.js";
import type { Phase } from "../src/grid/stopwatch.js";
import { bodyVolume } from "../src/physics/bodies/state.js";
import { MARKER_BYTES } from "../src/physics/coupling/held-body.js";
import { shellOf } from "../src/physics/coupling/shell.js";

const LENGTH = 2 ** 25;

/** Bytes per second read and written by one thread in a += b, over arrays far larger than the caches. */
export function measureBandwidth(): number {
  const heap = new Heap();
  const [first, second] = [0, 1].map(() =>
    Window.packed(heap, [2 ** 12, LENGTH / 2 ** 12, 1], heap.allocate(8 * LENGTH)),
  );
  for (const { address } of [first, second]) heap.view(address, LENGTH).fill(1);
  const seconds = Array.from({ length: 15 }, () => {
    const started = performance.now();
    first.add(second);
    return (performance.now() - started) / 1000;
  });
  return (3 * 8 * LENGTH) / median(seconds);
}

/** The least bytes that each phase reads from memory and writes to it in a step, if a few planes stay in cache. */
export function leastTraffic({ domain, particles }: Case, sentBytes: number): Partial<Record<Phase, number>> {
  const { dimension, spacing } = domain;
  const field = 8 * product(domain.cells);
  let coupling = 0;
  for (const { diameter } of particles) {
    const radius = diameter / (2 * spacing);
    const { count, volume } = shellOf(dimension, radius);
    // The interior is read once. The markers, and a shell three cells thick, are read three times and written twice.
    coupling += 8 * dimension * bodyVolume(dimension, radius) + 5 * (MARKER_BYTES * count + 8 * dimension * 3 * volume);
  }
  return {
    // The velocity is read and written, and the pressure read, in every stage; the history in two of the three.
    momentum: field * (3 * (2 * dimension + 1) + 4 * dimension),
    coupling: 3 * coupling,
    divergence: 3 * field * dimension,
    // The potential goes out to memory after each of the two sweeps, and comes back for the second.
    transforms: 3 * field * 2,
    tridiagonal: 3 * field,
    correction: 3 * field * 2 * (dimension + 1),
    halos: 4 * sentBytes,
  };
}
