import type { Stage } from "../flow/stage.js";
import type { StageTools } from "./method.js";

/**
 * Follows the prediction. It holds the fluid inside obstacles and joined bodies, which surface markers would leave free,
 * and places the markers where they will be after the time `ahead`, for which their carried forces act.
 */
export async function placeSurfaceMarkers(tools: StageTools, stage: Stage, ahead: number): Promise<void> {
  const { flow, bodies, markers, fractions } = tools;
  fractions.holdObstacles();
  markers.place(ahead, ahead);
  fractions.holdJoined(ahead);
  // An obstacle's markers reach the faces of the box.
  if (bodies.hasObstacles) await flow.predictFaces(stage);
}
