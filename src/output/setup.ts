import type { Domain, Triple } from "../grid/domain.js";
import type { Catalogue } from "./surfaces/catalogue.js";

export const SETUP = "setup.json";
export const SETUP_VERSION = 1;

/** What a report needs of a case, stored so that no particle has to be placed again. */
export interface Setup {
  name: string;
  domain: Domain;
  gravity: Triple;
  /** Names and values, for people to read. */
  settings: [string, string][];
  numbers: [string, string][];
  /** Absent for a run of plain spheres or discs. */
  catalogue?: Catalogue;
}
