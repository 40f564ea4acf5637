import { isZero } from "../formula/evaluate.js";
import type { Formula } from "../formula/formula.js";
import { parseFormula } from "../formula/parse.js";
import { AXIS_NAMES, axesOf, type Domain, FACE_NAMES, perAxis, type Triple } from "../grid/domain.js";
import type { Boundary, FlowSettings } from "../physics/flow/settings.js";
import { boundaryKey } from "./domain.js";
import type { Origin } from "./origin.js";
import type { CaseDocument } from "./schema/case-document.js";

export function threeFormulas(given: readonly Formula[] = []): Triple<Formula> {
  return perAxis((axis) => given[axis] ?? parseFormula(0));
}

export function carriesVelocity({ type }: Pick<Boundary, "type">): boolean {
  return type === "wall" || type === "inflow";
}

export function buildFlow(document: CaseDocument, domain: Domain, origin: Origin): FlowSettings {
  const {
    density,
    viscosity = Number.NaN,
    kinematicViscosity,
    initialVelocity,
    bodyForce,
    meanVelocity,
  } = document.fluid;
  for (const axis of axesOf(domain)) {
    if (meanVelocity[axis] === null) continue;
    const path = ["fluid", "meanVelocity", axis];
    const name = AXIS_NAMES[axis];
    if (!domain.periodic[axis]) {
      throw origin.refusal(path, `${name} is not periodic, so no mean can be held. Write null, or make it periodic.`);
    }
    if (bodyForce[axis] !== 0) {
      throw origin.refusal(path, `meanVelocity and bodyForce both drive the flow along ${name}. Keep one of them.`);
    }
  }
  return {
    boundaries: FACE_NAMES.map((_, face) =>
      face < 2 * domain.dimension ? buildBoundary(document, face, origin) : { type: "slip", velocity: threeFormulas() },
    ),
    density,
    kinematicViscosity: kinematicViscosity ?? viscosity / density,
    initialVelocity: threeFormulas(initialVelocity),
    bodyForce: perAxis((axis) => bodyForce[axis] ?? 0),
    meanVelocity: perAxis((axis) => meanVelocity[axis] ?? null),
  };
}

function buildBoundary(document: CaseDocument, face: number, origin: Origin): Boundary {
  const key = boundaryKey(document, face);
  const { type, velocity } = document.boundaries[key] ?? { type: "wall" };
  const path = ["boundaries", key, "velocity"];
  if (type === "inflow" && !velocity) {
    throw origin.refusal(path, "an inflow needs a velocity. Write { type: inflow, velocity: [...] }.");
  }
  if (!carriesVelocity({ type }) && velocity && !velocity.every(isZero)) {
    throw origin.refusal(path, `a face of type ${type} takes no velocity. Remove it, or use wall or inflow.`);
  }
  const isOld = type === "outflow" && document.fluid.oldBackflow;
  return { type, velocity: threeFormulas(velocity), ...(isOld && { oldBackflow: true }) };
}
