import jsep from "jsep";
import { InputError, messageOf } from "../errors.js";
import { MAX_STACK_DEPTH } from "./evaluate.js";
import { BINARY_OPERATIONS, type Formula, OPERATIONS, type Operation, UNARY_OPERATIONS } from "./formula.js";
import { nearestName } from "./nearest.js";

const MAX_FORMULA_LENGTH = 2000;
const MAX_FORMULA_NESTING = 24;

const VARIABLES = ["x", "y", "z", "t"] as const;
const OPERATORS = new Map<string, Operation>([
  ["+", "add"],
  ["-", "subtract"],
  ["*", "multiply"],
  ["/", "divide"],
  ["^", "pow"],
  ["**", "pow"],
]);
const SPELT_AS_SIGNS = new Set<Operation>(["add", "subtract", "multiply", "divide", "negate"]);
const FUNCTIONS = new Map<string, Operation>(
  OPERATIONS.filter((name) => (BINARY_OPERATIONS[name] || UNARY_OPERATIONS[name]) && !SPELT_AS_SIGNS.has(name)).map(
    (name) => [name, name],
  ),
).set("ln", "log");

interface Group extends jsep.Expression {
  type: "Group";
  inner: jsep.Expression;
}
type Syntax = jsep.CoreExpression | Group;

/** A compiled subexpression. */
interface Code {
  program: number[];
  stackDepth: number;
  variables: string[];
}

jsep.addBinaryOp("^", jsep.binary_ops["**"], true);
// jsep drops parentheses, but (-x)^2 and -x^2 must stay apart.
jsep.hooks.add("gobble-token", function keepParentheses(token) {
  if (this.char === "(") token.node = { type: "Group", inner: this.gobbleGroup() };
});

/** Compiles a number or a formula for the stack machine. Only the given variables may appear in it. */
export function parseFormula(source: string | number, variables: readonly string[] = VARIABLES): Formula {
  const text = String(source).trim();
  try {
    const code = typeof source === "number" ? constant(source) : compile(readSyntax(text), variables);
    if (code.stackDepth > MAX_STACK_DEPTH) {
      throw new Error(`it is nested too deeply, with over ${MAX_STACK_DEPTH} pending values. Simplify it`);
    }
    return {
      source: text,
      program: code.program,
      usesSpace: code.variables.some((name) => name !== "t"),
      usesTime: code.variables.includes("t"),
    };
  } catch (error) {
    const shown = text.length > 80 ? `${text.slice(0, 77)}...` : text;
    throw new InputError(`cannot read the formula "${shown}": ${messageOf(error)}.`);
  }
}

function readSyntax(text: string): jsep.Expression {
  if (text === "") throw new Error("it is empty. Write a number or a formula");
  if (text.length > MAX_FORMULA_LENGTH) throw new Error(`it is over ${MAX_FORMULA_LENGTH} characters. Shorten it`);
  let depth = 0;
  for (const character of text) {
    if (character === ")") depth--;
    if (character === "(" && ++depth > MAX_FORMULA_NESTING) {
      throw new Error(`its parentheses are nested over ${MAX_FORMULA_NESTING} deep. Simplify it`);
    }
  }
  const stray = /[^\w\s.,+\-*/^()]/u.exec(text);
  if (stray) throw new Error(`"${stray[0]}" is not allowed. Use numbers, names, parentheses and + - * / ^`);
  return jsep(text);
}

function compile(expression: jsep.Expression, variables: readonly string[]): Code {
  const node = expression as Syntax;
  const compileAll = (...operands: jsep.Expression[]): Code[] => operands.map((each) => compile(each, variables));
  switch (node.type) {
    case "Group":
      if (node.inner) return compile(node.inner, variables);
      break;
    case "Literal":
      return typeof node.value === "number" ? constant(node.value) : compileName(node.raw, variables);
    case "Identifier":
      return compileName(node.name, variables);
    case "UnaryExpression":
      return node.operator === "-" ? apply("negate", compileAll(node.argument)) : compile(node.argument, variables);
    case "BinaryExpression": {
      const operation = OPERATORS.get(node.operator);
      const left = node.left as Syntax;
      if (operation === "pow" && left.type === "UnaryExpression") {
        // jsep binds a sign tighter than a power; in mathematics -x^2 = -(x^2).
        return compile({ ...left, argument: { ...node, left: left.argument } }, variables);
      }
      if (operation) return apply(operation, compileAll(left, node.right));
      break;
    }
    case "CallExpression": {
      const callee = node.callee as Syntax;
      if (callee.type !== "Identifier") break;
      return apply(functionNamed(callee.name, node.arguments.length), compileAll(...node.arguments));
    }
  }
  throw new Error("it is not one arithmetic expression. Write * between factors, and decimals with a point");
}

function compileName(name: string, variables: readonly string[]): Code {
  if (name === "pi") return constant(Math.PI);
  const variable = VARIABLES.find((each) => each === name);
  if (variable && variables.includes(variable)) {
    return { program: [OPERATIONS.indexOf(variable)], stackDepth: 1, variables: [variable] };
  }
  const valid = [...variables, "pi"];
  if (variable) throw new Error(`"${name}" is not available here. Use only ${valid.join(", ")}`);
  if (FUNCTIONS.has(name)) throw new Error(`"${name}" is a function. Write ${name}(...)`);
  throw new Error(`unknown name "${name}"; the nearest is "${nearestName(name, valid)}". Use ${valid.join(", ")}`);
}

function functionNamed(name: string, argumentCount: number): Operation {
  const operation = FUNCTIONS.get(name);
  if (!operation) {
    if ([...VARIABLES, "pi"].includes(name)) throw new Error(`"${name}" is not a function. Write ${name}*(...)`);
    throw new Error(`unknown function "${name}"; the nearest is "${nearestName(name, [...FUNCTIONS.keys()])}"`);
  }
  const needed = BINARY_OPERATIONS[operation] ? 2 : 1;
  if (argumentCount !== needed) {
    throw new Error(`${name} takes ${needed === 1 ? "1 argument" : "2 arguments"}, not ${argumentCount}`);
  }
  return operation;
}

function constant(value: number): Code {
  if (!Number.isFinite(value))
    throw new Error(`it is not finite (${value}). Check its divisions, roots and logarithms`);
  // Adding 0 turns -0 into 0, so that equal formulas have equal programs.
  return { program: [OPERATIONS.indexOf("constant"), value + 0], stackDepth: 1, variables: [] };
}

/** Appends an operation to its operands, or folds it when they are all constant. */
function apply(operation: Operation, operands: Code[]): Code {
  const variables = [...new Set(operands.flatMap((operand) => operand.variables))];
  const fold = BINARY_OPERATIONS[operation] ?? UNARY_OPERATIONS[operation];
  if (fold && variables.length === 0) {
    const [left, right] = operands.map((operand) => operand.program[1]);
    return constant(fold(left, right));
  }
  return {
    program: operands[0].program.concat(operands[1]?.program ?? [], OPERATIONS.indexOf(operation)),
    stackDepth: Math.max(...operands.map((operand, waiting) => operand.stackDepth + waiting)),
    variables,
  };
}
