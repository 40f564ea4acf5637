import { Vector } from "../../../geometry/vector.js";
import { ContactBody } from "../contact-body.js";
import { inverseMassOf } from "./contact-point.js";
import type { ShapePair } from "./shape-pair.js";

const normal = new Vector();
const firstLever = new Vector();
const secondLever = new Vector();

/** Σ wᵢ Δuᵢ: the change of the opening rates when each point gets the impulse wᵢ, its `weight`. */
export function jointInverseMass({ points, firstBody, secondBody }: ShapePair, bodies: Float64Array): number {
  normal.set(0, 0, 0);
  firstLever.set(0, 0, 0);
  secondLever.set(0, 0, 0);
  for (const point of points) {
    normal.add(point.normal, point.weight);
    firstLever.add(point.firstLever, point.weight);
    secondLever.add(point.secondLever, point.weight);
  }
  return (
    inverseMassOf(bodies, firstBody + ContactBody.mobility, normal, firstLever) +
    inverseMassOf(bodies, secondBody + ContactBody.mobility, normal, secondLever)
  );
}
