import { CONTACT_MODELS } from "../../physics/contact/settings.js";
import { flag, nonNegative, numberWhere, positive, section, word } from "./values.js";

export const contactSection = section({
  model: word(CONTACT_MODELS).default("soft-sphere"),
  restitution: numberWhere("a number from 0 to 1", { minimum: 0, maximum: 1 }).default(0.97),
  friction: nonNegative.optional(),
  lubrication: flag.optional(),
  squeezeOnly: flag.optional(),
  roughness: numberWhere("a share of the radius, above 0 and up to 0.1", { exclusiveMinimum: 0, maximum: 0.1 }).default(
    0.001,
  ),
  range: positive.optional(),
  stiffness: positive.optional(),
})
  .refine(({ model, range, stiffness }) => model === "repulsion" || (range ?? stiffness) === undefined, {
    path: ["model"],
    error: "only model: repulsion takes a range or a stiffness. The others need none: remove it.",
  })
  // The papers' repulsion and constraint have neither friction nor lubrication.
  .transform(({ friction, lubrication, ...contact }) => ({
    ...contact,
    friction: friction ?? (contact.model === "soft-sphere" ? 0.15 : 0),
    lubrication: lubrication ?? contact.model === "soft-sphere",
  }));
