import { collisionSurfaceOf } from "../../geometry/collision/surface.js";
import type { Bodies } from "../bodies/bodies.js";
import type { FlowSettings } from "../flow/settings.js";
import type { ContactContext } from "./context.js";
import { type GridGaps, MARKER_GAPS } from "./films/grid-gaps.js";
import { FilmRules } from "./films/rules.js";
import { createLaw, type RepulsionScales, repulsionScalesOf } from "./laws.js";
import type { ContactSettings } from "./settings.js";

/** Two bodies close by fewer cells than this in a stage, at any stable Courant number. */
const REACH = 2;

/** What contact takes from all the bodies of a run. Plain data. */
export interface ContactScales {
  /** Pairs with a smaller gap are listed. */
  reach: number;
  /** Of the smallest sphere, or the thinnest shape. */
  cellsPerRadius: number;
  repulsion: RepulsionScales;
}

export function createContext(
  bodies: Bodies,
  masses: Float64Array,
  flow: FlowSettings,
  settings: ContactSettings,
  gridGaps: GridGaps = MARKER_GAPS,
): ContactContext {
  const films = new FilmRules(bodies, flow, settings.lubrication ? gridGaps : undefined);
  return { bodies, flow, settings, masses, films };
}

export function scalesOf(context: ContactContext): ContactScales {
  const { bodies, films } = context;
  const { spacing } = bodies.surroundings.domain;
  const repulsion = repulsionScalesOf(context);
  const thinnest = bodies.particles.reduce(
    (least, { shape }, id) => Math.min(least, shape ? collisionSurfaceOf(shape).halfWidth : bodies.radiusOf(id)),
    Number.POSITIVE_INFINITY,
  );
  const reach = Math.max(createLaw(context, repulsion).range + REACH * spacing, films.facing(0)?.range ?? 0);
  return { reach, cellsPerRadius: thinnest / spacing, repulsion };
}
