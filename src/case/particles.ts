import type { Particle } from "../bodies/particle.js";
import { type Domain, perAxis } from "../grid/domain.js";
import type { LoadedCase } from "./case.js";
import { entryMotion } from "./entry-motion.js";
import type { Origin } from "./origin.js";
import type { ParticleEntry } from "./schema/particle-entry.js";

export function buildParticles(
  entries: ParticleEntry[],
  context: { domain: Domain; origin: Origin; fluidDensity: number; times: number[]; directory: string },
): { particles: Particle[]; entries: ParticleEntry[]; attachments: LoadedCase["attachments"] } {
  const particles = entries.map((entry, index): Particle => {
    const { position, diameter, density = context.fluidDensity } = entry;
    const path = ["particles", index];
    if (!position || typeof diameter !== "number")
      throw context.origin.refusal(path, "give a position and a diameter.");
    const motion = entryMotion(entry, path, context.times, context.origin);
    return { diameter, density, position: perAxis((axis) => position[axis] ?? 0), ...motion() };
  });
  return { particles, entries, attachments: [] };
}
