// With sharp walls the pressure answers a body's motion a stage late, and for a light or confined body that would
// overshoot. So a share c of the displaced fluid's inertia D joins its own, and the change of c D W + f e is given back
// in the next stage. e is what the last projection gave the fluid inside the body: the stage's impulse is e + τ P,
// where the force P has just gained e over the length of the stage before.

import { square } from "../../math/arithmetic.js";
import type { Bodies } from "../bodies/bodies.js";
import { invertFrom, rowTimes } from "../bodies/inertia.js";
import { Body } from "../bodies/state.js";
import { SHARES, type Stage } from "../flow/stage.js";

/** c for a heavy body: the added mass of a sphere, which then rebounds with it. */
export const ADDED_MASS = 0.5;

/** Of a body's Equation. */
type Terms = Record<"added" | "displaced" | "impulse", Float64Array> & {
  stage: Stage;
  densityRatio: number;
  leastRatio: number;
};

/** A body's record keeps P, and W + f D⁻¹ e/c, since D turns with a shape. */
export class VirtualMass {
  /** By id: c, or 0 for a body that has none, and W as the stage began. */
  private readonly shares: Float64Array;
  private readonly starts: Float64Array;
  private readonly slip = new Float64Array(6);
  private readonly change = new Float64Array(6);
  private readonly inverse = new Float64Array(36);

  constructor(private readonly bodies: Bodies) {
    this.shares = new Float64Array(bodies.count);
    this.starts = new Float64Array(6 * bodies.count);
  }

  addTo({ added, displaced, impulse, stage, densityRatio, leastRatio }: Terms, id: number): void {
    const { slip, change, inverse } = this;
    const { records, particles } = this.bodies;
    const at = id * Body.length;
    // These keep the three stages stable for any added mass, from a free sphere's to a piston's.
    const ratio = Math.max(densityRatio, leastRatio);
    const share = Math.max(ADDED_MASS, 1.45 - 0.9 * ratio);
    const factor = Math.max(1, 1.5 - 0.5 * ratio);
    const before = stage.dt * SHARES[(stage.index + 2) % 3];
    this.shares[id] = share;
    for (let row = 0; row < 6; row++) {
      const force = at + Body.lastInterior + row;
      slip[row] = (impulse[row] - stage.duration * records[force]) / (1 + stage.duration / before);
      records[force] += slip[row] / before;
    }
    const isShaped = particles[id].shape !== undefined;
    if (isShaped) {
      inverse.set(displaced);
      invertFrom(inverse, 0, 0);
    }
    for (let row = 0; row < 6; row++) {
      const slipping = factor * (isShaped ? rowTimes(inverse, 6 * row, slip, 0) : slip[row] / displaced[7 * row]);
      const velocity = records[at + Body.velocity + row];
      const last = stage.startTime === 0 ? 0 : records[at + Body.lastVelocity + row] - velocity;
      records[at + Body.lastVelocity + row] = velocity + slipping / share;
      change[row] = slipping - share * last;
      this.starts[6 * id + row] = velocity;
    }
    for (let row = 0; row < 6; row++) impulse[row] += rowTimes(displaced, 6 * row, change, 0);
    for (let index = 0; index < 36; index++) added[index] += share * displaced[index];
  }

  /**
   * After contact, given the accelerations without it. An impact turns back the whole virtual mass, and giving all that
   * back would add energy. So of the change of W that contact has made, only the real added mass's part is kept.
   */
  afterContact(id: number, accelerations: Float64Array, duration: number): void {
    const { change } = this;
    const { records } = this.bodies;
    const at = id * Body.length;
    for (let first = 0; first < 6 && this.shares[id] > 0; first += 3) {
      let squared = 0;
      let struck = 0;
      for (let row = first; row < first + 3; row++) {
        change[row] = records[at + Body.velocity + row] - this.starts[6 * id + row];
        squared += square(change[row]);
        struck += change[row] * (change[row] - duration * accelerations[6 * id + row]);
      }
      if (!(struck > 0)) continue;
      const dropped = Math.min(struck / squared, 1) * (first === 0 ? 1 - ADDED_MASS / this.shares[id] : 1);
      for (let row = first; row < first + 3; row++) records[at + Body.lastVelocity + row] += dropped * change[row];
    }
  }
}
