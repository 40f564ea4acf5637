import { expect, test } from "vitest";
import { evaluate } from "../../src/formula/evaluate.js";
import { BINARY_OPERATIONS, UNARY_OPERATIONS } from "../../src/formula/formula.js";
import { parseFormula } from "../../src/formula/parse.js";
import { createSampler } from "../../src/physics/flow/sampler.js";
import { blocksOf, indicesOf, largestMiss, valuesOf } from "../support/blocks.js";

const SYMBOLS = { add: "+", subtract: "-", multiply: "*", divide: "/" };
const [FIRST, SECOND] = ["(x + y / 3) / 9", "(z - t)"];
const sources = [
  ...Object.keys(UNARY_OPERATIONS).map((name) => (name === "negate" ? `-${FIRST}` : `${name}(${FIRST})`)),
  ...Object.keys(BINARY_OPERATIONS).map((name) =>
    name in SYMBOLS ? `${FIRST} ${SYMBOLS[name]} ${SECOND}` : `${name}(${FIRST}, ${SECOND})`,
  ),
];

test.each(sources)("the kernel and the plain evaluator agree on %s", (source) => {
  const [block] = blocksOf([5, 3, 2]);
  const formula = parseFormula(source);
  createSampler(block.domain, formula, 1, block.velocity[1])(0.7);
  const expected = indicesOf(block.box).map(([x, y, z]) => evaluate(formula, x + 0.5, y + 1, z + 0.5, 0.7));
  expect(largestMiss(valuesOf(block.velocity[1]), expected)).toBeLessThan(1e-14);
});
