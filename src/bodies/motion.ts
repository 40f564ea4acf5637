import type { Stage } from "../flow/stage.js";
import { evaluate } from "../formula/evaluate.js";
import type { Bodies } from "./bodies.js";
import { Hydrodynamics } from "./hydrodynamics.js";
import { turn } from "./rotation.js";
import { Body } from "./state.js";

/** Moves the bodies through a stage. */
export class Motion {
  private readonly hydrodynamics: Hydrodynamics;
  /** A body's displacement and rotation vector over the stage. */
  private readonly travel = new Float64Array(6);

  constructor(private readonly bodies: Bodies) {
    this.hydrodynamics = new Hydrodynamics(bodies);
  }

  /** `sums` holds the Sums of every body, by id. */
  advance(stage: Stage, sums: Float64Array): void {
    const { bodies, hydrodynamics } = this;
    for (let id = 0; id < bodies.count; id++) {
      if (!bodies.isPresent(id)) continue;
      hydrodynamics.prepare(id, sums, stage);
      this.move(id, stage);
      bodies.wrap(id);
      hydrodynamics.recordLoad(id, sums, stage);
    }
  }

  private move(id: number, { duration, startTime, endTime }: Stage): void {
    const { travel } = this;
    const { records } = this.bodies;
    const { prescribed } = this.bodies.particles[id];
    const at = id * Body.length;
    for (let row = 0; row < 6; row++) {
      const before = records[at + Body.velocity + row];
      let after = before + duration * this.hydrodynamics.accelerations[6 * id + row];
      let middle = (before + after) / 2;
      if (prescribed) {
        const formula = row < 3 ? prescribed.velocity[row] : prescribed.angularVelocity[row - 3];
        after = evaluate(formula, 0, 0, 0, endTime);
        middle = evaluate(formula, 0, 0, 0, startTime + duration / 2);
      }
      records[at + Body.velocity + row] = after;
      // Simpson's rule, which is exact for a constant acceleration.
      travel[row] = (duration / 6) * (before + 4 * middle + after);
    }
    for (let axis = 0; axis < 3; axis++) records[at + Body.position + axis] += travel[axis];
    turn(records, at + Body.orientation, travel[3], travel[4], travel[5]);
  }
}
