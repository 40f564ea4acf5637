import { z } from "zod";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** What a check written as code accepts. Zod sees only "unknown" there, so the JSON Schema is told here. */
export interface InputForm {
  keywords?: JsonSchema;
  /** The input passes one of these. */
  alternatives?: readonly z.ZodType[];
}

export const inputForms: WeakMap<object, InputForm> = new WeakMap();

/** Any input, which the checks that follow narrow down to this form. */
export function inputOf(form: InputForm): z.ZodUnknown {
  const schema = z.unknown();
  inputForms.set(schema, form);
  return schema;
}
