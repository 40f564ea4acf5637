import { z } from "zod";
import { messageOf } from "../../errors.js";
import { evaluate, isConstant } from "../../formula/evaluate.js";
import type { Formula } from "../../formula/formula.js";
import { nearestName } from "../../formula/nearest.js";
import { parseFormula } from "../../formula/parse.js";
import { parseDecimal } from "../decode.js";
import { isRecord } from "../document.js";
import { inputOf, type JsonSchema } from "./input-forms.js";

/** The message for a value that is missing or of the wrong kind. */
export function expected(what: string, input: unknown): string {
  if (input === undefined) return `missing. Give ${what}.`;
  const shown = typeof input === "string" ? `"${input.slice(0, 60)}"` : input;
  const found = Array.isArray(input) ? `a list of ${input.length}` : isRecord(input) ? "a map" : String(shown);
  const hint = typeof input === "string" && /^-?\d+,\d/.test(input) ? " Write decimals with a point." : "";
  return `must be ${what}, but is ${found}.${hint}`;
}

/** The range of a number, in the words of JSON Schema. */
interface Bounds {
  type?: "integer";
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  exclusiveMaximum?: number;
}

/** A finite number within bounds. Quoted numbers count, since some programs write JSON that way. */
export function numberWhere(what: string, bounds: Bounds): z.ZodType<number> {
  const test = (value: number): boolean =>
    (bounds.type !== "integer" || Number.isInteger(value)) &&
    value >= (bounds.minimum ?? -Infinity) &&
    value > (bounds.exclusiveMinimum ?? -Infinity) &&
    value <= (bounds.maximum ?? Infinity) &&
    value < (bounds.exclusiveMaximum ?? Infinity);
  return inputOf({ keywords: { type: "number", ...bounds } }).transform((input, context) => {
    const value = typeof input === "string" ? parseDecimal(input.trim()) : input;
    if (typeof value === "number" && Number.isFinite(value) && test(value)) return value + 0;
    context.addIssue(expected(what, input));
    return z.NEVER;
  });
}

export const real = numberWhere("a finite number", {});
export const positive = numberWhere("a positive number", { exclusiveMinimum: 0 });
export const nonNegative = numberWhere("a number that is 0 or more", { minimum: 0 });
export const flag = z.boolean({ error: ({ input }) => expected("true or false", input) });

export function wholeNumber(least: number): z.ZodType<number> {
  return numberWhere(`a whole number that is ${least} or more`, { type: "integer", minimum: least });
}

const NUMBER_OR_TEXT = [z.number(), z.string()];

export function formula(variables: readonly string[]): z.ZodType<Formula> {
  return inputOf({ alternatives: NUMBER_OR_TEXT }).transform((input, context) => {
    try {
      if (typeof input === "number" || typeof input === "string") {
        const parsed = parseFormula(input, variables);
        // A constant is spelt as its value, as it is in the case that the run writes back.
        return isConstant(parsed) ? parseFormula(evaluate(parsed, 0, 0, 0, 0)) : parsed;
      }
      context.addIssue(expected("a number or a formula", input));
    } catch (error) {
      context.addIssue(messageOf(error));
    }
    return z.NEVER;
  });
}

export function word<const Word extends string>(words: readonly Word[], otherwise = ""): z.ZodType<Word> {
  const choices = `${words.length > 1 ? "one of " : ""}${words.join(", ")}${otherwise}`;
  return z.enum(words, {
    error: ({ input }) =>
      typeof input === "string"
        ? `unknown value "${input.slice(0, 60)}"; the nearest is "${nearestName(input, words)}". Use ${choices}.`
        : expected(choices, input),
  });
}

/**
 * Picks the schema by the form of the input. Unlike a union, it reports the faults of that one form only.
 * `alternatives` are the picks that can succeed, and `keywords` what else the JSON Schema must ask of them.
 */
export function byForm<Output>(
  alternatives: z.ZodType[],
  pick: (input: unknown) => z.ZodType<Output>,
  keywords?: JsonSchema,
): z.ZodType<Output> {
  return inputOf({ alternatives, keywords }).transform((input, context) => {
    const result = pick(input).safeParse(input);
    for (const issue of result.error?.issues ?? []) context.addIssue({ ...issue, continue: false });
    return result.success ? result.data : z.NEVER;
  });
}

export function refused(what: string): z.ZodType<never> {
  return z.never({ error: ({ input }) => expected(what, input) });
}

export function list<Item>(item: z.ZodType<Item>, what: string): z.ZodType<Item[]> {
  return z.array(item, { error: ({ input }) => expected(what, input) });
}

export function vector<Item>(item: z.ZodType<Item>, dimension: number, what?: string): z.ZodType<Item[]> {
  const items = z.array(item);
  const wrong = refused(what ?? `a list of ${dimension} entries in a ${dimension}D case`);
  return byForm([items], (input) => (Array.isArray(input) && input.length === dimension ? items : wrong), {
    minItems: dimension,
    maxItems: dimension,
  });
}

/** A map with the given keys and no others. A key whose value is null counts as absent. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape);
  const valid = keys.join(", ");
  const strict = z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key; the nearest valid key is "${nearestName(issue.keys[0], keys)}". Use ${valid}.`
        : expected(`a map with keys from ${valid}`, issue.input),
  });
  const withoutNulls = (input: unknown): unknown =>
    isRecord(input)
      ? Object.fromEntries(
          Object.entries(input).filter(([key, value]) => (value ?? null) !== null || !keys.includes(key)),
        )
      : input;
  return z.preprocess(withoutNulls, strict);
}

/** A check that a map has no more than one of some keys, and with `required`, no fewer. */
export function exclusive(keys: string[], required: boolean): (value: object, context: z.RefinementCtx) => void {
  return (value, context) => {
    const given = keys.filter((key) => key in value);
    if (given.length > 1) {
      const message = `${given.join(" and ")} exclude each other. Keep one of them.`;
      context.addIssue({ code: "custom", path: [given[1]], message });
    }
    if (given.length === 0 && required) context.addIssue(`needs ${keys.join(" or ")}. Give one of them.`);
  };
}
