// The fluid inside a body is no load, so it is taken out of δ and w before they are summed. The registry allows for
// that of a whole body, unless it is an obstacle. Where bodies overlap, it counts once.
import { axisAt } from "../block";
import { add, both, pair, subtract, times } from "../lanes";
import { CHANGE_BYTES, Change, NODE_BYTES, Nodes } from "./batch";
import { centripetalOf, ENDLESS, MAY_OVERLAP, OBSTACLE } from "./image";
import { evaluate, linearAt } from "./linear";
import { meetingAt } from "./meetings";
import { isNearest, overlapAt } from "./overlaps";
import { offsetAt, PLACE_BYTES, Section, Slice } from "./section";
import { kickOf, terms } from "./terms";

/** In a run's first stage, the slip B − u is a sudden change of B. Call before any wall has changed these nodes. */
export function addFirstSlip(section: Section, slice: Slice): void {
  const velocity = axisAt(section.component).velocity + section.offset;
  const kick = both(kickOf(section.component));
  for (let place = slice.places, at = slice.nodes; place < slice.endOfPlaces; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    own.slip = add(subtract(own.rigid, pair(velocity + offsetAt(place, axisAt(1).stride))), kick);
    own.push = add(own.push, own.slip);
  }
}

/** At a shared pair. A free body's wall counts whole. */
// @inline
function countedSolid(slice: Slice, own: Nodes): v128 {
  return slice.image.traits & MAY_OVERLAP ? times(own.counts, own.solid) : own.solid;
}

/** Adds a wall, closed and weighed, to the solid of its Meetings. */
export function addSolid(slice: Slice): void {
  for (let place = slice.places, at = slice.nodes; place < slice.endOfPlaces; place += PLACE_BYTES, at += NODE_BYTES)
    meetingAt(place).solid = add(meetingAt(place).solid, countedSolid(slice, changetype<Nodes>(at)));
}

/** Corrects the Changes of a Slice, which start at `changes`. Nor is the shear across a dry seam a load. */
export function discountSolid(slice: Slice, component: i32, changes: usize, isShared: bool): void {
  const image = slice.image;
  const kick = both(kickOf(component));
  const turning = linearAt(centripetalOf(image), component);
  // g stands for a gradient of the pressure, which finds no surface to push on along an endless body.
  const isEndless = (image.traits & (ENDLESS << component)) != 0;
  let out = changes;
  for (let place = slice.places, at = slice.nodes; place < slice.endOfPlaces; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const result = changetype<Change>(out);
    let solid = own.solid;
    if (isShared) solid = f64x2.div(countedSolid(slice, own), f64x2.pmax(meetingAt(place).solid, both(1)));
    const inside = image.traits & OBSTACLE ? solid : subtract(solid, own.solid);
    const turn = times(both(terms().gradient), evaluate(turning, own.x, own.y, slice.z));
    let change = subtract(result.change, times(inside, turn));
    if (isShared && image.traits & MAY_OVERLAP) {
      const overlap = overlapAt(place);
      change = add(change, times(v128.and(overlap.seam, isNearest(image, overlap)), overlap.diffused));
    }
    if (terms().isFirst) change = subtract(change, times(solid, own.slip));
    result.change = isEndless ? add(change, times(solid, kick)) : change;
    result.weight = subtract(result.weight, inside);
    out += CHANGE_BYTES;
  }
}
