// A batch is eight real lines, paired into four complex ones. One element of it fills a cache line:
// four real parts, then four imaginary parts. Every butterfly works on half an element at a time.
export const ELEMENT: usize = 64;
export const IMAGINARY: usize = 32;

/** Filled in by src/physics/pressure/transform-plan.ts, in this order. Complex tables hold (real, imaginary) pairs. */
@unmanaged
export class Plan {
  length: i32;
  /** The length of the Stockham transform: `length`, or that of Bluestein's convolution. */
  fourierLength: i32;
  /** Its radices, as 32-bit integers. */
  radices: usize;
  /** exp(−2πi j/fourierLength). */
  roots: usize;
  /** For Bluestein's method, exp(−πi j²/length) and the transform of its conjugate; otherwise 0. */
  chirp: usize;
  chirpSpectrum: usize;
  /** For each point of a line, the byte offset of the element that it goes to. */
  slots: usize;
  /** A complex factor for each element, applied before the Fourier transform, or 0. */
  factors: usize;
  /** A complex factor for each mode, applied after it, or 0. */
  rotations: usize;
  /** 1 if the frequencies are odd half-integers, so that mode k mirrors mode length − 1 − k. */
  shift: i32;
  firstBuffer: usize;
  secondBuffer: usize;
  /** Room for the general butterfly. */
  workspace: usize;
  /** A row of zeros to read, and a row to write to, for the lines that a last batch lacks. */
  zeroRow: usize;
  spareRow: usize;
}

export function otherBuffer(plan: Plan, buffer: usize): usize {
  return buffer == plan.firstBuffer ? plan.secondBuffer : plan.firstBuffer;
}
