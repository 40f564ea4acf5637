import type { Domain } from "../../grid/domain.js";
import { square } from "../../math/arithmetic.js";

/** Where the stability region of third-order Runge-Kutta meets the imaginary and the real axis. */
export const STABLE_CFL = Math.sqrt(3);
const STABLE_DECAY = 2.5127;

/** Above this share of the viscous limit, a wave that is also advected can leave the stability region. */
export const LARGEST_VISCOUS_SHARE = 0.82;

/** The longest step at which explicit viscosity is stable: the shortest wave decays at the rate 4dν/h². */
export function viscousLimit({ spacing, dimension }: Domain, kinematicViscosity: number): number {
  return (STABLE_DECAY * square(spacing)) / (4 * dimension * kinematicViscosity);
}
