import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/errors.js";
import { evaluate, isZero } from "../../src/formula/evaluate.js";
import { parseFormula } from "../../src/formula/parse.js";

const at = (source: string): number => evaluate(parseFormula(source), 2, 3, 5, 0.5);

describe("formulas", () => {
  it.each([
    ["x + y*z - t", 16.5],
    ["z - y - x", 0],
    ["12/x/y", 2],
    ["-x^2", -4],
    ["(-x)^2", 4],
    ["--x^2", 4],
    ["2^-x", 0.25],
    ["2^-x^2", 1 / 16],
    ["x^y^x", 512],
    ["(x^y)^x", 64],
    ["y*-x^2*z", -60],
    ["y*x^y^x/4", 384],
    ["-x**2", -4],
    ["+1e-3*x", 0.002],
    ["pow(x, y) + min(x, y) - max(x, y)", 7],
    ["atan2(y, x)", Math.atan2(3, 2)],
    ["ln(x)", Math.LN2],
    ["pi*t", Math.PI / 2],
  ])("evaluates %s", (source, value) => expect(at(source)).toBe(value));

  const names = "abs sign floor ceil sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh".split(" ");
  it.each(names as "abs"[])("has the function %s", (name) => expect(at(`${name}(t)`)).toBe(Math[name](0.5)));

  it("folds constants and records what a formula depends on", () => {
    expect(parseFormula("2*(1 + sqrt(4))")).toMatchObject({ program: [0, 6], usesSpace: false, usesTime: false });
    expect(parseFormula("(1 + 2)*y")).toMatchObject({ program: [0, 3, 2, 7], usesSpace: true, usesTime: false });
    expect(parseFormula("t")).toMatchObject({ usesSpace: false, usesTime: true });
    expect([0, "1 - 1", "-0", "x", 1e-300].map((each) => isZero(parseFormula(each)))).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  it.each([
    ["sine(x)", /nearest is "sin/],
    ["Pi", /nearest is "pi"/],
    ["2x", /cannot start with a number/],
    ["x y", /Write \* between factors/],
    ["x(1 - x)", /Write x\*/],
    ["0,5", /decimals with a point/],
    ["sin", /is a function/],
    ["min(x)", /takes 2 arguments/],
    ["(x", /Unclosed/],
    ["()", /not one arithmetic expression/],
    ["", /empty/],
    ["1/0", /not finite/],
    ["x > 1", /">" is not allowed/],
    ["process.exit(1)", /not one arithmetic expression/],
    ["constructor(1)", /unknown function/],
    [`${"(".repeat(25)}x${")".repeat(25)}`, /nested over 24/],
    [`${"x^".repeat(40)}x`, /nested too deeply/],
    [`${"x+".repeat(1000)}x`, /over 2000 characters/],
  ])("refuses bad formula %#", (source, message) => expect(() => parseFormula(source)).toThrow(message));

  it("allows only the given variables", () => {
    expect(() => parseFormula("z", ["x", "y", "t"])).toThrow(/"z" is not available/);
  });

  it("gives the same value folded as evaluated", () => {
    const { expression } = fc.letrec<{ expression: string }>((tie) => ({
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom("x", "1.5", "-x"),
        fc.tuple(tie("expression"), fc.constantFrom("+", "-", "*"), tie("expression")).map((parts) => parts.join(" ")),
        tie("expression").map((inner) => `cos(${inner})^2`),
      ),
    }));
    const agrees = (source: string): boolean => at(source) === at(source.replaceAll("x", "2"));
    fc.assert(fc.property(expression, agrees), { seed: 1 });
  });

  it("parses any text or refuses it as input", () => {
    const unit = fc.constantFrom(..."x1e.+-*/^(), ", "sin(", "this", "null");
    const property = fc.property(fc.string({ unit }), (source) => {
      try {
        expect(parseFormula(source).program.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(String(error)).not.toMatch(/Cannot read prop/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
