// A pair with a shape has one film, however many touches. Each touch resists as a sphere of its curvature would, in
// proportion to its share of the sum of those resistances, so equal touches together resist as one does.
import type { Hydrodynamics } from "../../bodies/hydrodynamics.js";
import { Body } from "../../bodies/state.js";
import { FILM_LIMIT, filmFactor, filmResistance } from "../lubrication.js";
import type { Encounter } from "./encounter.js";

/** Sets the touches' resistances, and returns their sum. */
export function totalResistance({ touches, viscosity, filmRange, roughness }: Encounter, dimension: number): number {
  let total = 0;
  for (const touch of touches) {
    touch.film ||= filmFactor(dimension, viscosity, 1 / (touch.first.filmCurvature() + touch.second.filmCurvature()));
    touch.resistance = filmResistance(dimension, touch.film, touch.gap, filmRange, roughness);
    total += touch.resistance;
  }
  return total;
}

/** Adds the film's forces in a sub-step. */
export function addFilm(encounter: Encounter, members: Float64Array, dimension: number, dt: number): void {
  const total = totalResistance(encounter, dimension);
  for (const touch of encounter.touches) {
    if (touch.resistance === 0) continue;
    const resistance = (Math.min(touch.resistance, (FILM_LIMIT * touch.mass) / dt) * touch.resistance) / total;
    encounter.pushAlongNormal(members, touch, -resistance * touch.opening, dt);
  }
}

/** Adds a wide film's forces to the accelerations of a whole stage. */
export function squeezeFilm(
  { touches, firstId, secondId, impulse }: Encounter,
  total: number,
  records: Float64Array,
  { mobilities, accelerations }: Hydrodynamics,
  duration: number,
): void {
  for (const touch of touches) {
    const secondRate = secondId < 0 ? 0 : touch.secondRate(records, secondId * Body.length + Body.velocity);
    const closing = secondRate - touch.firstRate(records, firstId * Body.length + Body.velocity);
    const force = (closing * touch.resistance ** 2) / total;
    for (let row = 0; row < 6; row++) {
      accelerations[6 * firstId + row] += force * touch.firstRate(mobilities, 36 * firstId + 6 * row);
      if (secondId >= 0)
        accelerations[6 * secondId + row] -= force * touch.secondRate(mobilities, 36 * secondId + 6 * row);
    }
    impulse.add(touch.normal, duration * force);
  }
}
