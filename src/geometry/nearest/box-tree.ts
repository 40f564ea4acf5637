// A binary tree of axis-aligned boxes over items.

const LEAF_ITEMS = 4;
/** Below this depth, nodes are halved by count, which bounds the depth for any spread of items. */
const UNEVEN_DEPTH = 32;
export const MAX_TREE_DEPTH = 64;

export interface BoxTree {
  /** Six numbers a node: the low corner, and the high one. Node 0 is the root. */
  boxes: Float64Array;
  /** Two a node: a leaf's first place in `order` and its count, or the first of two adjacent children and 0. */
  links: Int32Array;
  /** The items, leaf by leaf. */
  order: Int32Array;
}

/** Writes the box around some items at boxes[at], and that around twice their middles to `middles`. */
function enclose(items: Float64Array, order: Int32Array, boxes: Float64Array, at: number, middles: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[at + axis] = middles[axis] = Infinity;
    boxes[at + 3 + axis] = middles[3 + axis] = -Infinity;
  }
  for (let place = 0; place < order.length; place++) {
    for (let axis = 0, from = 6 * order[place]; axis < 3; axis++, from++) {
      const low = items[from];
      const high = items[from + 3];
      if (low < boxes[at + axis]) boxes[at + axis] = low;
      if (high > boxes[at + 3 + axis]) boxes[at + 3 + axis] = high;
      if (low + high < middles[axis]) middles[axis] = low + high;
      if (low + high > middles[3 + axis]) middles[3 + axis] = low + high;
    }
  }
}

/** Moves to the front the items in the lower half of the axis along which their middles spread most, and counts them. */
function partition(items: Float64Array, order: Int32Array, middles: Float64Array): number {
  let widest = 0;
  for (let axis = 1; axis < 3; axis++)
    if (middles[3 + axis] - middles[axis] > middles[3 + widest] - middles[widest]) widest = axis;
  const cut = (middles[widest] + middles[3 + widest]) / 2;
  let split = 0;
  for (let place = 0; place < order.length; place++) {
    const item = order[place];
    if (items[6 * item + widest] + items[6 * item + 3 + widest] >= cut) continue;
    order[place] = order[split];
    order[split++] = item;
  }
  return split;
}

/** `items` has six numbers for the box of each. */
export function buildBoxTree(items: Float64Array): BoxTree {
  const count = items.length / 6;
  const order = new Int32Array(count).map((_, index) => index);
  // The pages of these that no node comes to use take no memory.
  const [boxes, links] = [new Float64Array(12 * count), new Int32Array(4 * count)];
  const middles = new Float64Array(6);
  let used = 1;

  function build(node: number, start: number, end: number, depth: number): void {
    const own = order.subarray(start, end);
    enclose(items, own, boxes, 6 * node, middles);
    if (end - start <= LEAF_ITEMS) {
      links[2 * node] = start;
      links[2 * node + 1] = end - start;
      return;
    }
    let split = start + partition(items, own, middles);
    if (split === start || split === end || depth >= UNEVEN_DEPTH) split = (start + end) >> 1;
    const child = used;
    used += 2;
    links[2 * node] = child;
    build(child, start, split, depth + 1);
    build(child + 1, split, end, depth + 1);
  }
  build(0, 0, count, 0);
  return { boxes: boxes.subarray(0, 6 * used), links: links.subarray(0, 2 * used), order };
}
