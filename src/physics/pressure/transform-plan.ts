import type { Heap } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import { square } from "../../math/arithmetic.js";
import { cos, sin } from "../../math/elementary.js";

/** The factor from the last value of a line to its ghost: 1 for zero gradient, −1 for zero value, 0 if periodic. */
export type EndSign = -1 | 0 | 1;
export type Ends = [low: EndSign, high: EndSign];

/** A real transform that makes the second difference along one axis diagonal. */
export interface TransformPlan {
  /** The Plan of kernels/transform/plan.ts. */
  address: Address;
  /** Minus the second difference of each mode. */
  eigenvalues: number[];
  /** What a transform and its inverse multiply a line by. */
  growth: number;
}

const ELEMENT_BYTES = 64;

/** Above this prime factor, two transforms of twice the length beat the general butterfly. */
const LARGEST_RADIX = 61;

function radicesOf(length: number): number[] {
  const radices: number[] = [];
  let rest = length;
  for (; rest % 4 === 0; rest /= 4) radices.push(4);
  for (let factor = 2; rest > 1; factor++) {
    for (; rest % factor === 0; rest /= factor) radices.push(factor);
  }
  return radices;
}

export function largestPrimeFactor(length: number): number {
  return Math.max(1, ...radicesOf(length).map((radix) => (radix === 4 ? 2 : radix)));
}

function fourierLengthFor(length: number): number {
  if (largestPrimeFactor(length) <= LARGEST_RADIX) return length;
  let padded = 2 * length - 1;
  while (largestPrimeFactor(padded) > 5) padded++;
  return padded;
}

function sequence<Item>(count: number, item: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => item(index));
}

/** Stores scale(j) · exp(−πi turn(j)) for each j. */
function storePhases(
  heap: Heap,
  count: number,
  turn: (index: number) => number,
  scale: (index: number) => number = () => 1,
): Address {
  const phases = sequence(count, (index) => {
    const angle = -Math.PI * turn(index);
    return [scale(index) * cos(angle), scale(index) * sin(angle)];
  });
  return heap.storeNumbers(phases.flat());
}

/** Fills in the transform of the conjugate chirp, wrapped around and divided by the padded length. */
function storeChirpSpectrum(
  heap: Heap,
  plan: Address,
  buffer: Address,
  chirp: Address,
  length: number,
  padded: number,
  target: Address,
): void {
  const { numbers } = heap;
  for (let index = 1 - length; index < length; index++) {
    const element = (buffer + ((index + padded) % padded) * ELEMENT_BYTES) / 8;
    numbers[element] = numbers[chirp / 8 + 2 * Math.abs(index)] / padded;
    numbers[element + 4] = -numbers[chirp / 8 + 2 * Math.abs(index) + 1] / padded;
  }
  const spectrum = (heap.kernels.stockham(plan, buffer) >>> 0) / 8;
  for (let mode = 0; mode < padded; mode++) {
    numbers.set([numbers[spectrum + 8 * mode], numbers[spectrum + 8 * mode + 4]], target / 8 + 2 * mode);
  }
}

/**
 * Periodic ends give Fourier modes. Other ends give cosines and sines: even points run up the Fourier line and odd
 * points back down it, negated if the high end holds zero, and unlike ends shift the frequencies by a half.
 */
export function planTransform(heap: Heap, length: number, [low, high]: Ends): TransformPlan {
  const periodic = low === 0;
  const shift = low === high ? 0 : 1;
  const slotOf = (point: number): number => {
    if (periodic || point === length) return point;
    // Zero value below and zero gradient above is the mirror image of the opposite case.
    const from = low < high ? length - 1 - point : point;
    return from % 2 === 0 ? from / 2 : length - (from + 1) / 2;
  };
  const eigenvalueOf = (mode: number): number => {
    if (periodic) return 4 * square(sin((Math.PI * Math.min(mode, length - mode)) / length));
    const frequency = low + high === -2 ? length - mode : mode + shift / 2;
    return 4 * square(sin((Math.PI * frequency) / (2 * length)));
  };
  const oddSign = (slot: number): number => (2 * slot < length ? 1 : -1);

  const padded = fourierLengthFor(length);
  const radices = radicesOf(padded);
  const chirp = padded === length ? 0 : storePhases(heap, length, (index) => (square(index) % (2 * length)) / length);
  const chirpSpectrum = chirp && heap.allocate(16 * padded);
  const buffer = heap.allocate((padded + 1) * ELEMENT_BYTES);
  const address = heap.storeIntegers([
    length,
    padded,
    heap.storeIntegers(radices),
    storePhases(heap, padded, (index) => (2 * index) / padded),
    chirp,
    chirpSpectrum,
    heap.storeIntegers(sequence(length + 1, (point) => slotOf(point) * ELEMENT_BYTES)),
    low < 0 || high < 0 ? storePhases(heap, length, (slot) => (shift * slot) / length, oddSign) : 0,
    periodic ? 0 : storePhases(heap, length, (mode) => (mode + shift / 2) / (2 * length)),
    shift,
    buffer,
    heap.allocate((padded + 1) * ELEMENT_BYTES),
    heap.allocate(LARGEST_RADIX * ELEMENT_BYTES),
    heap.allocate(8 * (length + 1)),
    heap.allocate(8 * (length + 1)),
  ]);
  if (chirp) storeChirpSpectrum(heap, address, buffer, chirp, length, padded, chirpSpectrum);
  return { address, eigenvalues: sequence(length, eigenvalueOf), growth: 2 * length };
}
