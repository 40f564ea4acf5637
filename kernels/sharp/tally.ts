// A body's sums over the nodes of one component: of the walls' change δ, and of its weight w on the body's motion.
// a and b are the arms along the next and the last axis. Where one of them is z, it is the same for a whole Slice.
import { add, addTo, both, times, total } from "../lanes";
import { CHANGE_BYTES, Change, NODE_BYTES, Nodes } from "./batch";
import { pairsOf, Slice } from "./section";

/** As Response in src/physics/coupling/records.ts. */
const VOLUMES = 6;
const NEXT_ARMS = 9;
const LAST_ARMS = 12;
const SQUARES = 15;
const PRODUCTS = 18;

// @inline
function tallyComponent(slice: Slice, component: i32, changes: usize): void {
  let at = slice.nodes;
  let change = both(0);
  let changeA = both(0);
  let changeB = both(0);
  let weight = both(0);
  let weightA = both(0);
  let weightB = both(0);
  let weightAA = both(0);
  let weightBB = both(0);
  let weightAB = both(0);
  for (let from = changes, end = from + pairsOf(slice) * CHANGE_BYTES; from < end; from += CHANGE_BYTES) {
    const own = changetype<Nodes>(at);
    const ownChange = changetype<Change>(from).change;
    const ownWeight = changetype<Change>(from).weight;
    change = add(change, ownChange);
    weight = add(weight, ownWeight);
    let alongA = ownWeight;
    if (component != 1) {
      const a = component == 0 ? own.y : own.x;
      alongA = times(ownWeight, a);
      changeA = add(changeA, times(ownChange, a));
      weightA = add(weightA, alongA);
      weightAA = add(weightAA, times(alongA, a));
    }
    if (component != 0) {
      const b = component == 1 ? own.x : own.y;
      const alongB = times(ownWeight, b);
      changeB = add(changeB, times(ownChange, b));
      weightB = add(weightB, alongB);
      weightBB = add(weightBB, times(alongB, b));
      if (component == 2) weightAB = add(weightAB, times(alongA, b));
    }
    at += NODE_BYTES;
  }
  const z = slice.z;
  const sums = slice.image.sums;
  const next = (component + 1) % 3;
  const last = (component + 2) % 3;
  const nextArm = component == 1 ? z * total(weight) : total(weightA);
  const lastArm = component == 0 ? z * total(weight) : total(weightB);
  addTo(sums, component, -total(change));
  addTo(sums, 3 + last, component == 1 ? z * total(change) : total(changeA));
  addTo(sums, 3 + next, -(component == 0 ? z * total(change) : total(changeB)));
  addTo(sums, VOLUMES + component, total(weight));
  addTo(sums, NEXT_ARMS + component, nextArm);
  addTo(sums, LAST_ARMS + component, lastArm);
  addTo(sums, SQUARES + last, component == 1 ? z * nextArm : total(weightAA));
  addTo(sums, SQUARES + next, component == 0 ? z * lastArm : total(weightBB));
  addTo(sums, PRODUCTS + component, component == 2 ? total(weightAB) : z * (component == 0 ? nextArm : lastArm));
}

/** Adds the Changes of a Slice, which start here, to its body's sums. It gets the opposite of what the fluid got. */
export function tally(slice: Slice, component: i32, changes: usize): void {
  if (component == 0) tallyComponent(slice, 0, changes);
  else if (component == 1) tallyComponent(slice, 1, changes);
  else tallyComponent(slice, 2, changes);
}
