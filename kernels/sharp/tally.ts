// A body's sums over the nodes of one component: of the walls' change δ, and of its weight w on the body's motion.
// a and b are the arms along the next and the last axis.
import { add, addTo, both, times, total } from "../lanes";
import { firstNode, lastArmOf, NODE_BYTES, Nodes, nextArmOf } from "./batch";

/** As Response in src/physics/coupling/records.ts. */
const VOLUMES = 6;
const NEXT_ARMS = 9;
const LAST_ARMS = 12;
const SQUARES = 15;
const PRODUCTS = 18;

/** Adds the batch that ends here to a body's sums. The body gets the opposite of what the fluid got. */
export function tally(sums: usize, component: i32, end: usize): void {
  let change = both(0);
  let changeA = both(0);
  let changeB = both(0);
  let weight = both(0);
  let weightA = both(0);
  let weightB = both(0);
  let weightAA = both(0);
  let weightBB = both(0);
  let weightAB = both(0);
  for (let at = firstNode(); at < end; at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const a = nextArmOf(own, component);
    const b = lastArmOf(own, component);
    const alongA = times(own.weight, a);
    const alongB = times(own.weight, b);
    change = add(change, own.change);
    changeA = add(changeA, times(own.change, a));
    changeB = add(changeB, times(own.change, b));
    weight = add(weight, own.weight);
    weightA = add(weightA, alongA);
    weightB = add(weightB, alongB);
    weightAA = add(weightAA, times(alongA, a));
    weightBB = add(weightBB, times(alongB, b));
    weightAB = add(weightAB, times(alongA, b));
  }
  const next = (component + 1) % 3;
  const last = (component + 2) % 3;
  addTo(sums, component, -total(change));
  addTo(sums, 3 + last, total(changeA));
  addTo(sums, 3 + next, -total(changeB));
  addTo(sums, VOLUMES + component, total(weight));
  addTo(sums, NEXT_ARMS + component, total(weightA));
  addTo(sums, LAST_ARMS + component, total(weightB));
  addTo(sums, SQUARES + last, total(weightAA));
  addTo(sums, SQUARES + next, total(weightBB));
  addTo(sums, PRODUCTS + component, total(weightAB));
}
