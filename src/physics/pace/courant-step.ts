export const LARGEST_GROWTH = 1.25;

/** The share of its limit that the first step of a run with particles takes, while the markers' forces build up. */
export const GENTLE_START = 0.05;

/** Within a step, a given velocity may leave a straight line by this share of the top speed, times the Courant number. */
const BEND = 0.025;
/** No step is short enough to follow a jump. */
const MOST_HALVINGS = 8;

export interface StepBounds {
  cfl: number;
  spacing: number;
  /** What viscosity allows, with the Courant number taken into account. */
  longest: number;
  /** The largest speed and the largest acceleration from rest, as sums of magnitudes over the axes. */
  speed: number;
  acceleration: number;
  /** For a step of this length: the largest given speed, and how far given velocities stray from a straight line. */
  survey(dt: number): { speed: number; bend: number };
}

/** The longest step in which nothing moves more than cfl cells. */
export function adaptiveStep(bounds: StepBounds): number {
  const { speed, acceleration } = bounds;
  const distance = bounds.cfl * bounds.spacing;
  let dt = Math.min(
    // The root of (speed + acceleration · dt) dt = distance.
    (2 * distance) / (speed + Math.sqrt(speed * speed + 4 * acceleration * distance)),
    bounds.longest,
  );
  // A drive that starts from rest shows its speed only later in the step, and one that oscillates must be followed.
  for (let attempt = 0, halvings = 0; attempt < 60; attempt++) {
    const driven = bounds.survey(dt);
    const allowed = distance / driven.speed;
    if (allowed < dt) dt = Math.max(allowed, dt / 2);
    else if (driven.bend > bounds.cfl * BEND * Math.max(speed, driven.speed) && halvings++ < MOST_HALVINGS) dt /= 2;
    else break;
  }
  return dt;
}
