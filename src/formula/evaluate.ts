import { BINARY_OPERATIONS, type Formula, OPERATIONS, UNARY_OPERATIONS } from "./formula.js";

/** The most values that any parsed formula holds on the stack at once. */
export const MAX_STACK_DEPTH = 32;

const binaryByCode = OPERATIONS.map((name) => BINARY_OPERATIONS[name]);
const unaryByCode = OPERATIONS.map((name) => UNARY_OPERATIONS[name]);
const stack = new Float64Array(MAX_STACK_DEPTH);

export function evaluate(formula: Formula, x: number, y: number, z: number, t: number): number {
  const { program } = formula;
  let top = -1;
  for (let at = 0; at < program.length; at++) {
    const code = program[at];
    const binary = binaryByCode[code];
    const unary = unaryByCode[code];
    if (binary) {
      top--;
      stack[top] = binary(stack[top], stack[top + 1]);
    } else if (unary) {
      stack[top] = unary(stack[top]);
    } else {
      const name = OPERATIONS[code];
      stack[++top] = name === "x" ? x : name === "y" ? y : name === "z" ? z : name === "t" ? t : program[++at];
    }
  }
  return stack[0];
}

export function isConstant(formula: Formula): boolean {
  return !formula.usesSpace && !formula.usesTime;
}

/** True for the constant 0 only: a formula that names a variable, such as x - x, does not count. */
export function isZero(formula: Formula): boolean {
  return isConstant(formula) && evaluate(formula, 0, 0, 0, 0) === 0;
}
