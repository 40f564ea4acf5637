import { InputError } from "../../errors.js";
import type { Domain, Triple } from "../../grid/domain.js";
import type { FlowSettings } from "../flow/settings.js";
import { flowModel } from "./flow/model.js";
import type { Model } from "./model.js";

/** What the models are made from. It is plain data, since it travels to the blocks. */
export interface ModelSettings {
  domain: Domain;
  flow: FlowSettings;
  gravity: Triple;
}

/** Each gives the models that the settings ask for, if any. Their order is that of stored columns and sections. */
export const MODELS: ((settings: ModelSettings) => Model | Model[])[] = [flowModel];

/** Columns and sections that stand beside those of the models. */
const TAKEN = "step time dt cfl id x y z position vx vy vz particles contacts markers".split(" ");

export function modelsOf(settings: ModelSettings): Model[] {
  const models = MODELS.flatMap((create) => create(settings));
  const owners = new Map(TAKEN.map((name) => [name, "the run itself"]));
  for (const model of models) {
    const { fields, lists } = model.stored;
    const { snapshots, slices, points, totals } = model.output;
    const stored = [...fields, ...lists].map(({ name }) => name);
    for (const name of new Set([...stored, ...Object.keys(snapshots), ...slices, ...points, ...totals])) {
      const owner = owners.get(name);
      if (owner) throw new InputError(`Both ${owner} and ${model.name} would write "${name}". Rename one.`);
      owners.set(name, model.name);
    }
  }
  return models;
}
