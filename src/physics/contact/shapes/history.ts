// What a pair with a shape carries from one search to the next. It is a list of numbers, which checkpoints hold as it is.

import { Vector } from "../../../geometry/vector.js";
import type { ContactPoint } from "./contact-point.js";

/** Offsets into a pair's history. */
export const History = {
  first: 0,
  second: 1,
  /** The first body's position from the second's, which tells periodic images apart. */
  between: 2,
  /** Measures of the energy in the normal springs and in the repulsion. */
  springs: 5,
  repulsion: 6,
  /** Where the history ends. */
  end: 7,
  points: 8,
} as const;

/** Offsets into the part for each contact point that carries a force. */
const StoredPoint = { arm: 0, stretch: 3, force: 6, length: 7 } as const;

export function addPoints(history: number[], points: readonly ContactPoint[]): number[] {
  for (const { firstArm, stretch, force } of points) {
    if (force > 0) history.push(firstArm.x, firstArm.y, firstArm.z, stretch.x, stretch.y, stretch.z, force);
  }
  history[History.end] = history.length;
  return history;
}

/** Hands each stored stretch and force to the nearest contact point within `radius` that has none yet. */
export function inheritPoints(history: readonly number[], points: readonly ContactPoint[], radius: number): void {
  for (let at: number = History.points; at < history.length; at += StoredPoint.length) {
    const arm = Vector.of(history, at + StoredPoint.arm);
    let heir: ContactPoint | undefined;
    let nearest = radius;
    for (const point of points) {
      const distance = point.firstArm.distanceTo(arm);
      if (point.force > 0 || distance >= nearest) continue;
      heir = point;
      // A later point must be clearly nearer, so that round-off does not choose.
      nearest = distance - 1e-6 * radius;
    }
    if (!heir) continue;
    heir.stretch.copy(Vector.of(history, at + StoredPoint.stretch));
    heir.force = history[at + StoredPoint.force];
  }
}
