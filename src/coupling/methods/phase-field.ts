// Reder, Schneider, Wang, Daubner and Nestler (2021). Every solid is a phase field with a sine profile of width δ, and
// the rigid projection acts on that. Fixed solids are diffuse walls, which may grow, and have their own contact rule.
import { meetDiffuseWalls } from "../diffuse-contact.js";
import type { Method } from "../method.js";
import { projectionWith } from "./rigid-projection.js";

export function phaseField(width = 2.5): Method {
  return {
    ...projectionWith({ name: "sine", width }, "step"),
    meetFixed: (bodies, accelerations, stage, restitution) =>
      meetDiffuseWalls({ bodies, width, restitution }, accelerations, stage),
  };
}
