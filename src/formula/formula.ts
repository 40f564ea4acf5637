import {
  acos,
  asin,
  atan,
  atan2,
  cos,
  cosh,
  exp,
  log,
  log10,
  power,
  sin,
  sinh,
  tan,
  tanh,
} from "../math/elementary.js";

/** These push a value. "constant" is followed in the program by its own. */
const OPERANDS = ["constant", "x", "y", "z", "t"] as const;

/** These pop two values and push one. */
const BINARY = {
  add: (left: number, right: number): number => left + right,
  subtract: (left: number, right: number): number => left - right,
  multiply: (left: number, right: number): number => left * right,
  divide: (left: number, right: number): number => left / right,
  pow: power,
  min: Math.min,
  max: Math.max,
  atan2,
};

/** These replace the top value. */
const UNARY = {
  negate: (value: number): number => -value,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  sqrt: Math.sqrt,
  exp,
  log,
  log10,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
};

export type Operation = (typeof OPERANDS)[number] | keyof typeof BINARY | keyof typeof UNARY;

export const BINARY_OPERATIONS: Partial<Record<Operation, (left: number, right: number) => number>> = BINARY;
export const UNARY_OPERATIONS: Partial<Record<Operation, (value: number) => number>> = UNARY;

/** The instructions of a formula, a stack machine. kernels/formula.ts runs the same codes, in the same order. */
export const OPERATIONS = [...OPERANDS, ...Object.keys(BINARY), ...Object.keys(UNARY)] as readonly Operation[];

/** A parsed formula in x, y, z and t. Plain data, so that it travels between actors. */
export interface Formula {
  source: string;
  /** Postfix: indices into OPERATIONS. */
  program: number[];
  usesSpace: boolean;
  usesTime: boolean;
}
