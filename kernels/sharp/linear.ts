// A linear function of the arm r from a body, such as one component of its rigid motion.
import { add, both, numberAt, setNumber, times } from "../lanes";

@unmanaged
export class Linear {
  alongX: f64;
  alongY: f64;
  alongZ: f64;
  constant: f64;
}

/** One of three that lie in a row. */
// @inline
export function linearAt(three: usize, index: i32): Linear {
  return changetype<Linear>(three + <usize>index * offsetof<Linear>());
}

/** Its value at x = y = 0 in a plane. */
// @inline
export function levelOf(linear: Linear, z: f64): v128 {
  return both(linear.constant + linear.alongZ * z);
}

// @inline
export function inPlane(level: v128, alongX: v128, alongY: v128, x: v128, y: v128): v128 {
  return add(add(level, times(alongY, y)), times(alongX, x));
}

// @inline
export function evaluate(linear: Linear, x: v128, y: v128, z: f64): v128 {
  return inPlane(levelOf(linear, z), both(linear.alongX), both(linear.alongY), x, y);
}

/** Sets three to U + ω × r, for the six numbers at `motion`. */
export function setRigid(three: usize, motion: usize): void {
  for (let own = 0; own < 3; own++) {
    const slopes = changetype<usize>(linearAt(three, own));
    setNumber(slopes, own, 0);
    setNumber(slopes, (own + 1) % 3, -numberAt(motion + 24, (own + 2) % 3));
    setNumber(slopes, (own + 2) % 3, numberAt(motion + 24, (own + 1) % 3));
    linearAt(three, own).constant = numberAt(motion, own);
  }
}

/** Sets three to ω × (ω × r), likewise. */
export function setCentripetal(three: usize, motion: usize): void {
  for (let own = 0; own < 3; own++) {
    const slopes = changetype<usize>(linearAt(three, own));
    const next = numberAt(motion + 24, (own + 1) % 3);
    const last = numberAt(motion + 24, (own + 2) % 3);
    setNumber(slopes, own, -(next * next + last * last));
    setNumber(slopes, (own + 1) % 3, numberAt(motion + 24, own) * next);
    setNumber(slopes, (own + 2) % 3, numberAt(motion + 24, own) * last);
    linearAt(three, own).constant = 0;
  }
}
