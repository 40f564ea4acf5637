import { Vector } from "../../../geometry/vector.js";
import { Member } from "../contact-body.js";
import { yieldOf } from "./contact-point.js";
import type { Encounter } from "./shape-pair.js";

const normal = new Vector();
const firstLever = new Vector();
const secondLever = new Vector();

/** Σ wᵢ Δuᵢ: the change of the opening rates when each touch gets the impulse wᵢ, its `weight`. */
export function jointYield({ touches, firstMember, secondMember }: Encounter, members: Float64Array): number {
  normal.set(0, 0, 0);
  firstLever.set(0, 0, 0);
  secondLever.set(0, 0, 0);
  for (const touch of touches) {
    normal.add(touch.normal, touch.weight);
    firstLever.add(touch.firstLever, touch.weight);
    secondLever.add(touch.secondLever, touch.weight);
  }
  return (
    yieldOf(members, firstMember + Member.mobility, normal, firstLever) +
    yieldOf(members, secondMember + Member.mobility, normal, secondLever)
  );
}
