import type { Block } from "../../grid/block.js";
import type { Kind } from "../bodies/kinds.js";
import { Fractions } from "../coupling/fractions/fractions.js";
import { HeldBodies } from "../coupling/held-bodies.js";
import { Markers } from "../coupling/markers/markers.js";
import { obstructionOf } from "../coupling/obstruction.js";
import { Walls } from "../coupling/sharp/walls.js";
import { Flow } from "../flow/flow.js";
import type { FlowSettings } from "../flow/settings.js";
import { methodOf } from "./index.js";
import type { RegistryLink, StageTools } from "./method.js";
import type { CouplingSettings } from "./settings.js";

export interface ToolSettings {
  flow: FlowSettings;
  coupling: CouplingSettings;
  /** Empty if there are no particles. */
  kinds: Kind[];
}

export function createTools(
  block: Block,
  settings: ToolSettings,
  link: (bodies: HeldBodies) => RegistryLink,
): StageTools {
  const { kinds } = settings;
  const method = methodOf(settings.coupling);
  const bodies = new HeldBodies(block, method, kinds);
  const walls = new Walls(block, bodies, kinds);
  const cover = method.isSharp && bodies.hasObstacles ? walls.cover : undefined;
  const flow = new Flow(block, settings.flow, cover ?? obstructionOf(kinds, block.domain));
  const markers = new Markers(block, bodies, method.markers, settings.flow);
  const fractions = new Fractions(block, bodies);
  const tools = { block, flow, bodies, markers, fractions, walls, registry: link(bodies) };
  return kinds.length > 0 ? { ...tools, method } : tools;
}
