// The smoothed profile method of Nakayama and Yamamoto, as in Luo, Maxey and Karniadakis (2009), with
// φ = ½ − ½ tanh(d/ξ). After the flow's step the body takes an explicit impulse, and a second projection follows:
//
//   M ΔW = Σ φ (u − U − ω × r) + …          u ← u + φ (U + ω × r − u) − ∇q
import { square } from "../../math/arithmetic.js";
import type { Profile } from "../coupling/fractions/profile.js";
import { BY_FRACTION, type Method } from "./method.js";

/** The error is least at this √(νΔt)/ξ, where the layer that one impulse stirs is as thick as the profile. */
const BEST_RATIO = 0.75;

export function smoothedProfile(width = 0.5): Method {
  const profile: Profile = { name: "tanh", width };
  return {
    ...BY_FRACTION,
    cadence: "step",
    profile,
    diffusionNumber: square(BEST_RATIO * width),

    async stage({ flow, fractions, registry }, stage, balance) {
      flow.predict(stage, balance);
      await flow.project(stage, { isOpen: true });
      if (!stage.isLast) return;
      fractions.paint(profile, stage.dt, stage.endTime);
      fractions.sum(false);
      await registry.exchange(() => fractions.blend());
      await flow.close(stage.dt, { projects: true });
    },

    assemble: (equation) => equation.addSum(),
  };
}
