import { METHODS } from "../../coupling/settings.js";
import { positive, section, word } from "./values.js";

export const couplingSection = section({ method: word(METHODS).default("ibm"), width: positive.optional() });
