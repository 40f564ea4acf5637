import { evaluate, isZero } from "../formula/evaluate.js";
import type { Formula } from "../formula/formula.js";
import { parseFormula } from "../formula/parse.js";
import { perAxis, type Triple } from "../grid/domain.js";
import type { Particle } from "../physics/bodies/particle.js";
import { threeFormulas } from "./flow.js";
import type { KeyPath, Origin } from "./origin.js";
import { finiteMagnitude, type Samples } from "./sampling.js";
import type { ParticleEntry } from "./schema/particle-entry.js";

export type MotionState = Pick<Particle, "velocity" | "angularVelocity" | "motion" | "prescribed">;

/** Values from a table. A blank cell is undefined. */
export type TableValues = readonly (number | undefined)[];

/** Gives one particle of an entry its motion, with the components that its table row sets. */
export type MotionMaker = (ownVelocity?: TableValues, ownSpin?: TableValues) => MotionState;

/** Checks an entry's velocities against its kind of motion, at the given times of the run. */
export function entryMotion(entry: ParticleEntry, path: KeyPath, times: number[], origin: Origin): MotionMaker {
  const { motion } = entry;
  const spin = entry.angularVelocity;
  const formulas = {
    velocity: threeFormulas(entry.velocity),
    angularVelocity: threeFormulas(Array.isArray(spin) ? spin : [parseFormula(0), parseFormula(0), spin]),
  };
  const samples: Samples = { points: [[0, 0, 0]], times, dimension: entry.velocity.length };
  for (const key of ["velocity", "angularVelocity"] as const) {
    const held = motion === "fixed" || (motion === "pinned" && key === "velocity");
    if (held && !formulas[key].every(isZero)) {
      throw origin.refusal(
        [...path, key],
        `a ${motion} particle takes no ${key}. Remove it, or use motion: prescribed.`,
      );
    }
    if (motion !== "prescribed" && formulas[key].some(({ usesTime }) => usesTime)) {
      throw origin.refusal([...path, key], "a formula of t needs motion: prescribed. Set that, or give numbers.");
    }
    for (const formula of formulas[key]) finiteMagnitude(formula, samples, [...path, key], origin);
  }

  const atStart = (vector: Triple<Formula>): Triple => perAxis((axis) => evaluate(vector[axis], 0, 0, 0, 0));
  const velocity = atStart(formulas.velocity);
  const angularVelocity = atStart(formulas.angularVelocity);
  const overlaid = (given: Triple<Formula>, own?: TableValues): Triple<Formula> =>
    own ? perAxis((axis) => (own[axis] === undefined ? given[axis] : parseFormula(own[axis]))) : given;
  return (ownVelocity, ownSpin) => {
    const state: MotionState = {
      velocity: perAxis((axis) => ownVelocity?.[axis] ?? velocity[axis]),
      angularVelocity: perAxis((axis) => ownSpin?.[axis] ?? angularVelocity[axis]),
      motion,
    };
    if (motion !== "prescribed") return state;
    const prescribed = {
      velocity: overlaid(formulas.velocity, ownVelocity),
      angularVelocity: overlaid(formulas.angularVelocity, ownSpin),
    };
    return { ...state, prescribed };
  };
}
