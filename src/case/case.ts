import type { Triple } from "../grid/domain.js";
import type { Particle } from "../physics/bodies/particle.js";
import type { ContactSettings } from "../physics/contact/settings.js";
import type { CouplingSettings } from "../physics/methods/settings.js";
import type { ModelSettings } from "../physics/models/index.js";
import type { Schedule, TimeSettings } from "../physics/pace/settings.js";

export interface OutputSettings {
  /** false writes the first and the last step only. */
  series: Schedule | false;
  fields: Schedule | "last" | false;
  probes: Triple[];
  /** The axis along which to write profiles and how often, or false for none. */
  profiles: { axis: number; schedule: Schedule | false } | false;
}

export interface CheckpointSettings {
  schedule: Schedule | { everyMinutes: number };
  keep: number;
}

/** A checked case with defaults filled in and particles placed. Plain data; vectors have three entries in 2D too. */
export interface Case extends ModelSettings {
  name: string;
  /** The axes along which a mean pressure gradient carries the free particles' net weight. */
  balanced: Triple<boolean>;
  particles: Particle[];
  coupling: CouplingSettings;
  contact: ContactSettings;
  time: TimeSettings;
  output: OutputSettings;
  checkpoint: CheckpointSettings | false;
}

export interface LoadedCase {
  case: Case;
  /** The case as YAML with defaults filled in. With the attachments beside it, it loads to the same Case. */
  text: string;
  /** The particle tables and meshes that the text names, by path relative to it. */
  attachments: { path: string; bytes: Uint8Array }[];
  /** Each value that a resumed run may not change, by key path as the user writes it. */
  physics: Record<string, string>;
  warnings: string[];
}
