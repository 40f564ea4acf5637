// The butterflies of a Stockham pass. Each reads its inputs `apart` bytes apart and writes its outputs `step`
// bytes apart, output j multiplied by the root of unity at roots + j·turn. A turn of 0 needs no multiplying.
import { add, both, bothAt, pair, subtract, times } from "../lanes";
import { IMAGINARY } from "./plan";

export function imaginaryAt(address: usize): v128 {
  return v128.load(address, IMAGINARY);
}

// @inline
export function put(address: usize, real: v128, imaginary: v128): void {
  v128.store(address, real);
  v128.store(address, imaginary, IMAGINARY);
}

// @inline
export function putProduct(address: usize, real: v128, imaginary: v128, cosine: v128, sine: v128): void {
  put(address, subtract(times(real, cosine), times(imaginary, sine)), add(times(real, sine), times(imaginary, cosine)));
}

// @inline
function putTurned(address: usize, real: v128, imaginary: v128, roots: usize, turn: usize, turned: bool): void {
  if (turned) putProduct(address, real, imaginary, bothAt(roots + turn), v128.load_splat<f64>(roots + turn, 8));
  else put(address, real, imaginary);
}

// @inline
export function radix2(
  from: usize,
  apart: usize,
  to: usize,
  step: usize,
  roots: usize,
  turn: usize,
  turned: bool,
): void {
  const real0 = pair(from);
  const imaginary0 = imaginaryAt(from);
  const real1 = pair(from + apart);
  const imaginary1 = imaginaryAt(from + apart);
  put(to, add(real0, real1), add(imaginary0, imaginary1));
  putTurned(to + step, subtract(real0, real1), subtract(imaginary0, imaginary1), roots, turn, turned);
}

/** Writes even − i·odd to output j, and even + i·odd to its mirror. */
// @inline
function putMirrored(
  to: usize,
  step: usize,
  output: usize,
  mirror: usize,
  evenReal: v128,
  evenImaginary: v128,
  oddReal: v128,
  oddImaginary: v128,
  roots: usize,
  turn: usize,
  turned: bool,
): void {
  putTurned(
    to + output * step,
    add(evenReal, oddImaginary),
    subtract(evenImaginary, oddReal),
    roots,
    output * turn,
    turned,
  );
  putTurned(
    to + mirror * step,
    subtract(evenReal, oddImaginary),
    add(evenImaginary, oddReal),
    roots,
    mirror * turn,
    turned,
  );
}

// @inline
export function radix3(
  from: usize,
  apart: usize,
  to: usize,
  step: usize,
  roots: usize,
  turn: usize,
  turned: bool,
): void {
  const half = both(0.5);
  const sine = both(0.8660254037844386);
  const first = from + apart;
  const second = first + apart;
  const sumReal = add(pair(first), pair(second));
  const sumImaginary = add(imaginaryAt(first), imaginaryAt(second));
  const oddReal = times(sine, subtract(pair(first), pair(second)));
  const oddImaginary = times(sine, subtract(imaginaryAt(first), imaginaryAt(second)));
  const real = pair(from);
  const imaginary = imaginaryAt(from);
  put(to, add(real, sumReal), add(imaginary, sumImaginary));
  const evenReal = subtract(real, times(half, sumReal));
  const evenImaginary = subtract(imaginary, times(half, sumImaginary));
  putMirrored(to, step, 1, 2, evenReal, evenImaginary, oddReal, oddImaginary, roots, turn, turned);
}

// @inline
export function radix4(
  from: usize,
  apart: usize,
  to: usize,
  step: usize,
  roots: usize,
  turn: usize,
  turned: bool,
): void {
  const first = from + apart;
  const second = first + apart;
  const third = second + apart;
  const lowReal = add(pair(from), pair(second));
  const evenReal = subtract(pair(from), pair(second));
  const lowImaginary = add(imaginaryAt(from), imaginaryAt(second));
  const evenImaginary = subtract(imaginaryAt(from), imaginaryAt(second));
  const highReal = add(pair(first), pair(third));
  const oddReal = subtract(pair(first), pair(third));
  const highImaginary = add(imaginaryAt(first), imaginaryAt(third));
  const oddImaginary = subtract(imaginaryAt(first), imaginaryAt(third));
  put(to, add(lowReal, highReal), add(lowImaginary, highImaginary));
  putTurned(to + 2 * step, subtract(lowReal, highReal), subtract(lowImaginary, highImaginary), roots, 2 * turn, turned);
  putMirrored(to, step, 1, 3, evenReal, evenImaginary, oddReal, oddImaginary, roots, turn, turned);
}

// @inline
function mix(firstFactor: f64, first: v128, secondFactor: f64, second: v128): v128 {
  return add(times(both(firstFactor), first), times(both(secondFactor), second));
}

const COS_72 = 0.30901699437494745;
const COS_144 = -0.8090169943749475;
const SIN_72 = 0.9510565162951535;
const SIN_144 = 0.5877852522924731;

// @inline
export function radix5(
  from: usize,
  apart: usize,
  to: usize,
  step: usize,
  roots: usize,
  turn: usize,
  turned: bool,
): void {
  const first = from + apart;
  const second = first + apart;
  const third = second + apart;
  const fourth = third + apart;
  const outerReal = add(pair(first), pair(fourth));
  const outerOddReal = subtract(pair(first), pair(fourth));
  const outerImaginary = add(imaginaryAt(first), imaginaryAt(fourth));
  const outerOddImaginary = subtract(imaginaryAt(first), imaginaryAt(fourth));
  const innerReal = add(pair(second), pair(third));
  const innerOddReal = subtract(pair(second), pair(third));
  const innerImaginary = add(imaginaryAt(second), imaginaryAt(third));
  const innerOddImaginary = subtract(imaginaryAt(second), imaginaryAt(third));
  const real = pair(from);
  const imaginary = imaginaryAt(from);
  put(to, add(real, add(outerReal, innerReal)), add(imaginary, add(outerImaginary, innerImaginary)));
  let evenReal = add(real, mix(COS_72, outerReal, COS_144, innerReal));
  let evenImaginary = add(imaginary, mix(COS_72, outerImaginary, COS_144, innerImaginary));
  let oddReal = mix(SIN_72, outerOddReal, SIN_144, innerOddReal);
  let oddImaginary = mix(SIN_72, outerOddImaginary, SIN_144, innerOddImaginary);
  putMirrored(to, step, 1, 4, evenReal, evenImaginary, oddReal, oddImaginary, roots, turn, turned);
  evenReal = add(real, mix(COS_144, outerReal, COS_72, innerReal));
  evenImaginary = add(imaginary, mix(COS_144, outerImaginary, COS_72, innerImaginary));
  oddReal = mix(SIN_144, outerOddReal, -SIN_72, innerOddReal);
  oddImaginary = mix(SIN_144, outerOddImaginary, -SIN_72, innerOddImaginary);
  putMirrored(to, step, 2, 3, evenReal, evenImaginary, oddReal, oddImaginary, roots, turn, turned);
}

/** Any odd radix, by its definition, with inputs j and radix − j folded together. `unit` is the turn of 1/radix. */
export function radixOdd(
  radix: usize,
  unit: usize,
  workspace: usize,
  from: usize,
  apart: usize,
  to: usize,
  step: usize,
  roots: usize,
  turn: usize,
): void {
  const half = radix >> 1;
  let real = pair(from);
  let imaginary = imaginaryAt(from);
  for (let input: usize = 1; input <= half; input++) {
    const low = from + input * apart;
    const high = from + (radix - input) * apart;
    const folded = workspace + (input << 6);
    put(folded, add(pair(low), pair(high)), add(imaginaryAt(low), imaginaryAt(high)));
    put(folded + 16, subtract(pair(low), pair(high)), subtract(imaginaryAt(low), imaginaryAt(high)));
    real = add(real, pair(folded));
    imaginary = add(imaginary, imaginaryAt(folded));
  }
  put(to, real, imaginary);
  for (let output: usize = 1; output <= half; output++) {
    let evenReal = pair(from);
    let evenImaginary = imaginaryAt(from);
    let oddReal = both(0);
    let oddImaginary = both(0);
    for (let input: usize = 1, angle: usize = 0; input <= half; input++) {
      angle += output;
      if (angle >= radix) angle -= radix;
      const folded = workspace + (input << 6);
      const cosine = bothAt(roots + angle * unit);
      const minusSine = bothAt(roots + angle * unit + 8);
      evenReal = add(evenReal, times(cosine, pair(folded)));
      evenImaginary = add(evenImaginary, times(cosine, imaginaryAt(folded)));
      oddReal = subtract(oddReal, times(minusSine, pair(folded + 16)));
      oddImaginary = subtract(oddImaginary, times(minusSine, imaginaryAt(folded + 16)));
    }
    putMirrored(to, step, output, radix - output, evenReal, evenImaginary, oddReal, oddImaginary, roots, turn, true);
  }
}
