// Pairs are worked on a batch at a time, in several short loops. In one long loop each would wait for its own square
// root, table and division, before the processor could look ahead to the next.
import { add, both, subtract, times } from "../lanes";
import { armAt } from "./arms";
import { Closure } from "./closure";
import { Image, motionOf, rigidAt } from "./image";
import { DISTANCES, VISIT_BYTES, Visit } from "./pairs";

/** What the loops pass on, for two nodes. */
@unmanaged
export class Nodes extends Closure {
  /** The arms from the image, and the distance from its surface. */
  x: v128;
  y: v128;
  z: v128;
  distance: v128;
  /** How much this wall counts among others. */
  counts: v128;
  /** B, τ ω × (ω × r), τ G, and the slip at the start of a run. */
  rigid: v128;
  turn: v128;
  push: v128;
  slip: v128;
  /** τν∇²u, at shared nodes. */
  diffused: v128;
  /** δ and w, as they count for the body. */
  change: v128;
  weight: v128;
  pair: usize;
  meeting: usize;
}

export const BATCH: usize = 48;
/** An odd number of cache lines, so that a batch spreads over all sets of the cache. */
export const NODE_BYTES: usize = 320;
const NODES = memory.data(48 * 320, 64);

// @inline
export function firstNode(): usize {
  return NODES;
}

// @inline
export function armOf(nodes: Nodes, axis: i32): v128 {
  return v128.load(changetype<usize>(nodes) + 16 * <usize>axis, offsetof<Nodes>("x"));
}

/** Along the two axes that follow a component's own, in cyclic order. */
// @inline
export function nextArmOf(nodes: Nodes, component: i32): v128 {
  return armOf(nodes, (9 >> (2 * component)) & 3);
}

// @inline
export function lastArmOf(nodes: Nodes, component: i32): v128 {
  return armOf(nodes, (18 >> (2 * component)) & 3);
}

/** B, as the image moved when the stage began. */
// @inline
export function rigidOf(image: Image, nodes: Nodes, component: i32): v128 {
  return rigidAt(motionOf(image), component, nextArmOf(nodes, component), lastArmOf(nodes, component));
}

// @inline
function loadVisits(first: usize, end: usize, isShape: bool, radius: v128): usize {
  let to = NODES;
  for (let at = first; at < end; at += VISIT_BYTES, to += NODE_BYTES) {
    const from = changetype<Visit>(at).pair;
    const x = armAt(from, 0);
    const y = armAt(from, 1);
    const z = armAt(from, 2);
    const own = changetype<Nodes>(to);
    store<u64>(to, load<u64>(at), offsetof<Nodes>("pair"));
    own.x = x;
    own.y = y;
    own.z = z;
    if (isShape) own.distance = v128.load(from, DISTANCES);
    else own.distance = subtract(f64x2.sqrt(add(add(times(y, y), times(z, z)), times(x, x))), radius);
  }
  return to;
}

/** Starts a batch with these Visits to the image whose arms are tabulated, and returns where it ends. */
export function loadBatch(image: Image, first: usize, end: usize): usize {
  const radius = both(image.body.radius);
  return image.body.shape ? loadVisits(first, end, true, radius) : loadVisits(first, end, false, radius);
}
