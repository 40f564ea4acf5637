// Short names for arithmetic on two float64 lanes. The compiler inlines each to one instruction.

export function pair(address: usize): v128 {
  return v128.load(address);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function bothAt(address: usize): v128 {
  return v128.load_splat<f64>(address);
}

export function add(first: v128, second: v128): v128 {
  return f64x2.add(first, second);
}

export function subtract(first: v128, second: v128): v128 {
  return f64x2.sub(first, second);
}

export function times(first: v128, second: v128): v128 {
  return f64x2.mul(first, second);
}

export function swapped(value: v128): v128 {
  return v128.shuffle<f64>(value, value, 1, 0);
}

export function total(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function largest(value: v128): f64 {
  return max(f64x2.extract_lane(value, 0), f64x2.extract_lane(value, 1));
}

/** Zeroes the second lane when it lies past the end of a row of odd length. */
export function within(value: v128, offset: usize, end: usize): v128 {
  return offset + 8 < end ? value : f64x2.replace_lane(value, 1, 0);
}

export function numberAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function setNumber(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function addTo(array: usize, index: i32, value: f64): void {
  setNumber(array, index, numberAt(array, index) + value);
}
