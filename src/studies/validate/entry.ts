import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { z } from "zod";
import { InputError } from "../../errors.js";
import { nearestName } from "../../formula/nearest.js";
import { measureSchema } from "./measures.js";

const overrides = z.record(z.string(), z.unknown());

const checkSchema = z.strictObject({
  quantity: z.string(),
  /** The runs to measure; by default all. Unless their measures are combined, each must meet the tolerance. */
  runs: z.array(z.string()).optional(),
  measure: measureSchema,
  /**
   * Makes one number of the measures of several runs: last over first, their fitted power of the listed values, or the
   * listed value of the run that comes nearest to a number.
   */
  combine: z
    .union([
      z.literal("ratio"),
      z.strictObject({ order: z.array(z.number()) }),
      z.strictObject({ nearest: z.number(), among: z.array(z.number()) }),
    ])
    .optional(),
  reference: z.number(),
  tolerance: z.union([
    z.strictObject({ relative: z.number() }),
    z.strictObject({ absolute: z.number() }),
    z.strictObject({ atLeast: z.number().optional(), atMost: z.number().optional() }),
  ]),
});

const entrySchema = z.strictObject({
  title: z.string(),
  /** Where the reference values come from. */
  source: z.string(),
  /** Relative to the entry's file. */
  case: z.string(),
  /** Values of the case to override: in all runs, and in each run by name. */
  set: overrides.default({}),
  runs: z.record(z.string(), overrides).default({ run: {} }),
  checks: z.array(checkSchema).min(1),
});

export type Check = z.infer<typeof checkSchema>;
export type Entry = z.infer<typeof entrySchema> & { name: string };

/** The entries in a folder. A name selects the entry of that name, or all whose names go on from it after a dash. */
export function readEntries(folder: string, wanted: readonly string[]): Entry[] {
  const files = readdirSync(folder).filter((file) => file.endsWith(".yaml"));
  const names = files.map((file) => file.slice(0, -".yaml".length)).sort();
  const chosen = wanted.flatMap((name) => {
    const matches = names.filter((other) => other === name || other.startsWith(`${name}-`));
    if (matches.length > 0) return matches;
    throw new InputError(
      `There is no benchmark "${name}". Did you mean ${nearestName(name, names)}? --list shows them all.`,
    );
  });
  return [...new Set(wanted.length > 0 ? chosen : names)].map((name) => {
    const path = join(folder, `${name}.yaml`);
    const parsed = entrySchema.safeParse(parse(readFileSync(path, "utf8"), { merge: true }));
    if (!parsed.success) throw new InputError(`${path} is not a valid entry:\n${z.prettifyError(parsed.error)}`);
    return { ...parsed.data, name, case: join(folder, parsed.data.case) };
  });
}

/** A run's overrides, as --set takes them. */
export function overridesOf(entry: Entry, run: string): string[] {
  return Object.entries({ ...entry.set, ...entry.runs[run] }).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
}
