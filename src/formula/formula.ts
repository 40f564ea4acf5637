/** The instructions of a formula, a stack machine. kernels/formula.ts runs the same codes, in the same order. */
export const OPERATIONS = [
  // Push. "constant" is followed in the program by its value.
  "constant",
  "x",
  "y",
  "z",
  "t",
  // Pop two, push one.
  "add",
  "subtract",
  "multiply",
  "divide",
  "pow",
  "min",
  "max",
  "atan2",
  // Replace the top.
  "negate",
  "abs",
  "sign",
  "floor",
  "ceil",
  "sqrt",
  "exp",
  "log",
  "log10",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
] as const;

/** A parsed formula in x, y, z and t. Plain data, so that it travels between actors. */
export interface Formula {
  source: string;
  /** Postfix: indices into OPERATIONS. */
  program: number[];
  usesSpace: boolean;
  usesTime: boolean;
}
