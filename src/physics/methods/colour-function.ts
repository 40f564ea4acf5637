// Xiao (1999), for one fluid. A body is a colour φ on the cells, 1 inside and 0 outside. Once a step, before the
// pressure is found, the velocity is blended with the body's. The load is the colour's sum of the force density, and
// the body follows by forward Euler:
//
//   u ← u + φ (U + ω × r − u)          M ΔW = Δt Σ φ (−∇p + ∇ · τ) + …
import type { Profile } from "../coupling/fractions/profile.js";
import { BY_FRACTION, type Method } from "./method.js";

const profile: Profile = { name: "colour", width: 0 };

export const colourFunction: Method = {
  ...BY_FRACTION,
  cadence: "step",
  profile,

  async stage({ flow, fractions, registry }, stage, balance) {
    flow.predict(stage, balance);
    if (stage.index === 0) {
      fractions.paint(profile, 0, stage.startTime);
      fractions.impose();
    }
    await flow.project(stage);
    fractions.sumStress(stage.duration, flow.kinematicViscosity, flow.accelerationWith(balance));
    if (stage.isLast) await registry.exchange();
  },

  assemble: (equation) => equation.addSum(),
};
