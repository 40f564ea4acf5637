// The pressure's part of τ G. A projection gives every node the whole of −∇φ, where it is due only m/μ of that. So
// within a step, the last ∇φ joins it. Between steps φ is not kept.
import { add, pair, subtract, times } from "../lanes";

// @inline
function riseAt(cell: usize, stride: usize): v128 {
  return subtract(pair(cell + stride), pair(cell));
}

/** `pressure` is the address of a pair's cells, `toPotential` leads from there to φ or is 0, and `gradient` is τ/h. */
// @inline
export function pressurePush(pressure: usize, toPotential: usize, stride: usize, gradient: v128): v128 {
  const push = times(gradient, riseAt(pressure, stride));
  return toPotential ? add(push, riseAt(pressure + toPotential, stride)) : push;
}
