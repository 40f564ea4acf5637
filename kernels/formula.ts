// Runs a postfix formula over a box, a row at a time: each entry of the stack is a whole row.
import { add, both, numberAt, pair, subtract, times } from "./lanes";

// In the order of OPERATIONS in src/formula/formula.ts.
enum Operation {
  Constant,
  X,
  Y,
  Z,
  Time,
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Minimum,
  Maximum,
  Atan2,
  Negate,
  Absolute,
  Sign,
  Floor,
  Ceiling,
  SquareRoot,
  Exp,
  Log,
  Log10,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
}

function transcendental(operation: i32, value: f64, second: f64): f64 {
  if (operation == Operation.Sin) return Math.sin(value);
  if (operation == Operation.Cos) return Math.cos(value);
  if (operation == Operation.Exp) return Math.exp(value);
  if (operation == Operation.Power) return Math.pow(value, second);
  if (operation == Operation.Atan2) return Math.atan2(value, second);
  if (operation == Operation.Sign) return Math.sign(value);
  if (operation == Operation.Log) return Math.log(value);
  if (operation == Operation.Log10) return Math.log10(value);
  if (operation == Operation.Tan) return Math.tan(value);
  if (operation == Operation.Asin) return Math.asin(value);
  if (operation == Operation.Acos) return Math.acos(value);
  if (operation == Operation.Atan) return Math.atan(value);
  if (operation == Operation.Sinh) return Math.sinh(value);
  if (operation == Operation.Cosh) return Math.cosh(value);
  return Math.tanh(value);
}

function apply(operation: i32, first: v128, second: v128): v128 {
  if (operation == Operation.Add) return add(first, second);
  if (operation == Operation.Subtract) return subtract(first, second);
  if (operation == Operation.Multiply) return times(first, second);
  if (operation == Operation.Divide) return f64x2.div(first, second);
  if (operation == Operation.Minimum) return f64x2.min(first, second);
  if (operation == Operation.Maximum) return f64x2.max(first, second);
  if (operation == Operation.Negate) return f64x2.neg(first);
  if (operation == Operation.Absolute) return f64x2.abs(first);
  if (operation == Operation.Floor) return f64x2.floor(first);
  if (operation == Operation.Ceiling) return f64x2.ceil(first);
  if (operation == Operation.SquareRoot) return f64x2.sqrt(first);
  return f64x2(
    transcendental(operation, f64x2.extract_lane(first, 0), f64x2.extract_lane(second, 0)),
    transcendental(operation, f64x2.extract_lane(first, 1), f64x2.extract_lane(second, 1)),
  );
}

/** `coordinates` holds the x of each column, then the y of each row, then the z of each plane. */
export function evaluateFormula(
  columns: i32,
  rows: i32,
  planes: i32,
  target: usize,
  rowStride: usize,
  planeStride: usize,
  program: usize,
  programLength: i32,
  coordinates: usize,
  time: f64,
  stack: usize,
): void {
  const entry = (<usize>((columns + 1) & ~1)) << 3;
  for (let plane = 0; plane < planes; plane++) {
    for (let row = 0; row < rows; row++) {
      let top = stack - entry;
      for (let counter = 0; counter < programLength; counter++) {
        const operation = <i32>numberAt(program, counter);
        if (operation == Operation.X) {
          top += entry;
          memory.copy(top, coordinates, entry);
        } else if (operation <= Operation.Time) {
          let value = time;
          if (operation == Operation.Constant) value = numberAt(program, ++counter);
          if (operation == Operation.Y) value = numberAt(coordinates, columns + row);
          if (operation == Operation.Z) value = numberAt(coordinates, columns + rows + plane);
          top += entry;
          for (let offset: usize = 0; offset < entry; offset += 16) v128.store(top + offset, both(value));
        } else {
          const second = top;
          if (operation <= Operation.Atan2) top -= entry;
          for (let offset: usize = 0; offset < entry; offset += 16) {
            v128.store(top + offset, apply(operation, pair(top + offset), pair(second + offset)));
          }
        }
      }
      memory.copy(target + <usize>plane * planeStride + <usize>row * rowStride, stack, (<usize>columns) << 3);
    }
  }
}
