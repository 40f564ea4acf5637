import { z } from "zod";
import { caseSchema } from "./case-document.js";
import { DESCRIPTIONS } from "./descriptions.js";
import { inputForms, type JsonSchema } from "./input-forms.js";

/** The JSON Schema of a case, for editors. It checks each key alone; how keys fit together is left to the loader. */
export function caseJsonSchema(): JsonSchema {
  const isPlanar: JsonSchema = {
    required: ["domain"],
    properties: {
      domain: { type: "object", required: ["size"], properties: { size: { type: "array", maxItems: 2 } } },
    },
  };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Silt case",
    type: "object",
    // The validator takes an absent fluid or time for an empty one, to name the key that it lacks.
    required: ["domain", "fluid", "time"],
    if: isPlanar,
    // biome-ignore lint/suspicious/noThenProperty: this is JSON Schema's keyword.
    then: explained(convert(caseSchema(2)), ""),
    else: explained(convert(caseSchema(3)), ""),
  };
}

function convert(schema: z.ZodType): JsonSchema {
  const { $schema: _dialect, ...converted } = z.toJSONSchema(schema, {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
    override: ({ zodSchema, jsonSchema }) => {
      const { def } = zodSchema._zod;
      // Zod drops the default of a value that is transformed.
      if (def.type === "default") jsonSchema.default = def.defaultValue;
      const { keywords, alternatives = [] } = inputForms.get(zodSchema) ?? {};
      const anyOf = alternatives.map(convert);
      Object.assign(jsonSchema, anyOf.length > 1 ? { anyOf } : anyOf[0], keywords);
    },
  });
  return converted;
}

/** Gives every key below `path` its description, and lets the optional ones be empty. */
function explained(schema: JsonSchema, path: string): JsonSchema {
  const result = { ...schema };
  if (schema.anyOf) result.anyOf = schema.anyOf.map((form) => explained(form, path));
  if (schema.items) result.items = explained(schema.items as JsonSchema, path);
  if (!schema.properties) return result;
  const properties = Object.entries(schema.properties).map(([key, value]) => {
    const keyPath = path ? `${path}.${key}` : key;
    const inner = explained(value as JsonSchema, keyPath);
    return [key, { description: descriptionOf(keyPath), ...(schema.required?.includes(key) ? inner : orNull(inner)) }];
  });
  return { ...result, properties: Object.fromEntries(properties) };
}

function orNull(schema: JsonSchema): JsonSchema {
  if (schema.anyOf) return { ...schema, anyOf: [...schema.anyOf, { type: "null" }] };
  return {
    ...schema,
    type: [schema.type, "null"].flat(),
    ...(schema.enum && { enum: [...schema.enum, null] }),
  } as JsonSchema;
}

/** The description under the longest ending of the path. */
function descriptionOf(path: string): string {
  const keys = path.split(".");
  const description = keys.map((_, skipped) => DESCRIPTIONS[keys.slice(skipped).join(".")]).find(Boolean);
  if (!description) throw new Error(`The key ${path} has no description.`);
  return description;
}
