// Z[k] = Σ z[j] exp(−2πi jk/n) for a batch of complex lines, by Stockham passes between two buffers.
import { both, bothAt, pair, times } from "../lanes";
import { imaginaryAt, putProduct, radix2, radix3, radix4, radix5, radixOdd } from "./butterflies";
import { ELEMENT, otherBuffer, Plan } from "./plan";

// @inline
function butterflies(
  radix: i32,
  from: usize,
  apart: usize,
  to: usize,
  step: usize,
  roots: usize,
  turn: usize,
  turned: bool,
): void {
  // The offsets run 0, 16, 64, 80, ...: both halves of each element.
  for (let offset: usize = 0; offset < step; offset += 16 + ((offset & 16) << 1)) {
    if (radix == 2) radix2(from + offset, apart, to + offset, step, roots, turn, turned);
    if (radix == 3) radix3(from + offset, apart, to + offset, step, roots, turn, turned);
    if (radix == 4) radix4(from + offset, apart, to + offset, step, roots, turn, turned);
    if (radix == 5) radix5(from + offset, apart, to + offset, step, roots, turn, turned);
  }
}

// Splits each of the step/ELEMENT interleaved transforms into `radix` shorter ones.
// @inline
function pass(radix: i32, source: usize, target: usize, bytes: usize, step: usize, roots: usize): void {
  const apart = bytes / <usize>radix;
  butterflies(radix, source, apart, target, step, roots, 0, false);
  for (let group = step; group < apart; group += step) {
    butterflies(radix, source + group, apart, target + group * <usize>radix, step, roots, group >> 2, true);
  }
}

function oddPass(plan: Plan, radix: usize, source: usize, target: usize, bytes: usize, step: usize): void {
  const apart = bytes / radix;
  for (let group: usize = 0; group < apart; group += step) {
    for (let offset: usize = 0; offset < step; offset += 16 + ((offset & 16) << 1)) {
      const to = target + group * radix + offset;
      radixOdd(radix, apart >> 2, plan.workspace, source + group + offset, apart, to, step, plan.roots, group >> 2);
    }
  }
}

/** Transforms fourierLength elements. Returns the buffer that holds the result. */
export function stockham(plan: Plan, source: usize): usize {
  const bytes = <usize>plan.fourierLength * ELEMENT;
  for (let step = ELEMENT, next = plan.radices; step < bytes; next += 4) {
    const radix = load<i32>(next);
    const target = otherBuffer(plan, source);
    if (radix == 4) pass(4, source, target, bytes, step, plan.roots);
    else if (radix == 2) pass(2, source, target, bytes, step, plan.roots);
    else if (radix == 3) pass(3, source, target, bytes, step, plan.roots);
    else if (radix == 5) pass(5, source, target, bytes, step, plan.roots);
    else oddPass(plan, <usize>radix, source, target, bytes, step);
    step *= <usize>radix;
    source = target;
  }
  return source;
}

// @inline
function multiplyElement(target: usize, source: usize, factor: usize, sineSign: f64): void {
  const cosine = bothAt(factor);
  const sine = times(both(sineSign), bothAt(factor + 8));
  putProduct(target, pair(source), imaginaryAt(source), cosine, sine);
  putProduct(target + 16, pair(source + 16), imaginaryAt(source + 16), cosine, sine);
}

/** Multiplies element j by factors[j], or by its conjugate if sineSign is −1. */
export function multiplyElements(buffer: usize, count: i32, factors: usize, sineSign: f64): void {
  for (let index: usize = 0; index < <usize>count; index++) {
    multiplyElement(buffer + index * ELEMENT, buffer + index * ELEMENT, factors + index * 16, sineSign);
  }
}

// A length with a large prime factor becomes a convolution of a friendly length: jk = (j² + k² − (k − j)²)/2.
function bluestein(plan: Plan, source: usize): usize {
  const length = <usize>plan.length;
  const padded = <usize>plan.fourierLength;
  multiplyElements(source, plan.length, plan.chirp, 1);
  memory.fill(source + length * ELEMENT, 0, (padded - length) * ELEMENT);
  const spectrum = stockham(plan, source);
  multiplyElements(spectrum, plan.fourierLength, plan.chirpSpectrum, 1);
  // A second forward transform is the inverse one, backwards.
  const reversed = stockham(plan, spectrum);
  const target = otherBuffer(plan, reversed);
  for (let index: usize = 0; index < length; index++) {
    const mirror = index == 0 ? index : padded - index;
    multiplyElement(target + index * ELEMENT, reversed + mirror * ELEMENT, plan.chirp + index * 16, 1);
  }
  return target;
}

/** Transforms plan.length elements. Returns the buffer that holds the result. */
export function fourier(plan: Plan, source: usize): usize {
  return plan.chirp ? bluestein(plan, source) : stockham(plan, source);
}
