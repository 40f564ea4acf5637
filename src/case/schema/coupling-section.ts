import { DEFAULT_METHOD, METHODS } from "../../physics/methods/settings.js";
import { flag, numberWhere, section, word } from "./values.js";

export const couplingSection = section({
  method: word(METHODS).default(DEFAULT_METHOD),
  width: numberWhere("a number of cells from 0.1 to 8", { minimum: 0.1, maximum: 8 }).optional(),
  seal: flag.optional(),
});
