// Between the spectrum Z of a complex line z = a + ib and the real modes of its two real lines:
//
//   2A[k] = Z[k] + conj Z[mirror],   2B[k] = −i(Z[k] − conj Z[mirror])
//
// Mode k is the real part of rotation[k]·2A[k], and its mirror the imaginary part. With no rotation those are
// the Fourier modes; with the right one, after reordering the line, they are cosine or sine modes (Makhoul 1980).
// There and back multiplies a line by 2n.
import { add, bothAt, pair, subtract, times } from "../lanes";
import { imaginaryAt, put } from "./butterflies";
import { fourier, multiplyElements } from "./fourier";
import { ELEMENT, IMAGINARY, Plan } from "./plan";

function mirrorOf(plan: Plan, mode: usize): usize {
  return mode + plan.shift == 0 ? 0 : <usize>plan.length - plan.shift - mode;
}

// @inline
function putRotated(low: usize, high: usize, real: v128, imaginary: v128, rotation: usize, rotated: bool): void {
  if (rotated) {
    const cosine = bothAt(rotation);
    const sine = v128.load_splat<f64>(rotation, 8);
    v128.store(low, subtract(times(real, cosine), times(imaginary, sine)));
    v128.store(high, add(times(real, sine), times(imaginary, cosine)));
  } else {
    v128.store(low, real);
    v128.store(high, imaginary);
  }
}

// @inline
function separateHalf(
  from: usize,
  fromMirror: usize,
  to: usize,
  toMirror: usize,
  rotation: usize,
  rotated: bool,
): void {
  const real = pair(from);
  const imaginary = imaginaryAt(from);
  const mirrorReal = pair(fromMirror);
  const mirrorImaginary = imaginaryAt(fromMirror);
  putRotated(to, toMirror, add(real, mirrorReal), subtract(imaginary, mirrorImaginary), rotation, rotated);
  putRotated(
    to + IMAGINARY,
    toMirror + IMAGINARY,
    add(imaginary, mirrorImaginary),
    subtract(mirrorReal, real),
    rotation,
    rotated,
  );
}

/** Transforms the batch in the first buffer. Returns the buffer that holds its spectrum. */
export function analyse(plan: Plan): usize {
  if (plan.factors) multiplyElements(plan.firstBuffer, plan.length, plan.factors, 1);
  return fourier(plan, plan.firstBuffer);
}

/** Writes the real modes of a spectrum, `stride` bytes apart. */
export function separate(plan: Plan, spectrum: usize, modes: usize, stride: usize): void {
  const rotations = plan.rotations;
  for (let mode: usize = 0, last = <usize>(plan.length - plan.shift) >> 1; mode <= last; mode++) {
    const mirror = mirrorOf(plan, mode);
    const from = spectrum + mode * ELEMENT;
    const to = modes + mode * stride;
    if (mirror == mode) {
      for (let part: usize = 0; part < ELEMENT; part += 16)
        v128.store(to + part, add(pair(from + part), pair(from + part)));
    } else {
      const fromMirror = spectrum + mirror * ELEMENT;
      const toMirror = modes + mirror * stride;
      separateHalf(from, fromMirror, to, toMirror, rotations + mode * 16, rotations != 0);
      separateHalf(from + 16, fromMirror + 16, to + 16, toMirror + 16, rotations + mode * 16, rotations != 0);
    }
  }
}

// @inline
function mergeHalf(from: usize, fromMirror: usize, to: usize, toMirror: usize, rotation: usize, rotated: bool): void {
  // A + iB and its like from the mirror modes; the rotation is undone on both lines at once.
  const real = subtract(pair(from), imaginaryAt(fromMirror));
  const imaginary = add(pair(fromMirror), imaginaryAt(from));
  const mirrorReal = add(pair(from), imaginaryAt(fromMirror));
  const mirrorImaginary = subtract(imaginaryAt(from), pair(fromMirror));
  if (rotated) {
    putRotated(to + IMAGINARY, to, imaginary, real, rotation, true);
    putRotated(toMirror, toMirror + IMAGINARY, mirrorReal, mirrorImaginary, rotation, true);
  } else {
    put(to, real, imaginary);
    put(toMirror, mirrorReal, mirrorImaginary);
  }
}

/** The inverse of analyse and separate, from modes outside the first buffer. Returns the buffer that holds the batch. */
export function synthesise(plan: Plan, modes: usize, stride: usize): usize {
  const rotations = plan.rotations;
  const length = <usize>plan.length;
  // Z[k] goes to element −k, which turns the forward transform into the inverse one.
  const end = plan.firstBuffer + length * ELEMENT;
  for (let mode: usize = 0, last = (length - plan.shift) >> 1; mode <= last; mode++) {
    const mirror = mirrorOf(plan, mode);
    const from = modes + mode * stride;
    const to = mode == 0 ? plan.firstBuffer : end - mode * ELEMENT;
    if (mirror == mode) {
      for (let part: usize = 0; part < ELEMENT; part += 16) v128.store(to + part, pair(from + part));
    } else {
      const fromMirror = modes + mirror * stride;
      const toMirror = end - mirror * ELEMENT;
      mergeHalf(from, fromMirror, to, toMirror, rotations + mode * 16, rotations != 0);
      mergeHalf(from + 16, fromMirror + 16, to + 16, toMirror + 16, rotations + mode * 16, rotations != 0);
    }
  }
  const batch = fourier(plan, plan.firstBuffer);
  if (plan.factors) multiplyElements(batch, plan.length, plan.factors, -1);
  return batch;
}
