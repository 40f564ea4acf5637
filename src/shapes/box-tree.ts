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

/** `items` has six numbers for the box of each. */
export function buildBoxTree(items: Float64Array): BoxTree {
  const count = items.length / 6;
  const order = new Int32Array(count).map((_, index) => index);
  const [boxes, links] = [new Float64Array(12 * count), new Int32Array(4 * count)];
  const middleOf = (place: number, axis: number): number =>
    items[6 * order[place] + axis] + items[6 * order[place] + 3 + axis];
  let used = 1;

  function build(node: number, start: number, end: number, depth: number): void {
    let [widest, spread, cut] = [0, -1, 0];
    for (let axis = 0; axis < 3; axis++) {
      let [low, high, least, most] = [Infinity, -Infinity, Infinity, -Infinity];
      for (let place = start; place < end; place++) {
        low = Math.min(low, items[6 * order[place] + axis]);
        high = Math.max(high, items[6 * order[place] + 3 + axis]);
        least = Math.min(least, middleOf(place, axis));
        most = Math.max(most, middleOf(place, axis));
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + 3 + axis] = high;
      if (most - least > spread) [widest, spread, cut] = [axis, most - least, (least + most) / 2];
    }
    if (end - start <= LEAF_ITEMS) {
      links.set([start, end - start], 2 * node);
      return;
    }
    let split = start;
    for (let place = start; place < end; place++) {
      if (middleOf(place, widest) >= cut) continue;
      const item = order[place];
      order[place] = order[split];
      order[split++] = item;
    }
    if (split === start || split === end || depth >= UNEVEN_DEPTH) split = (start + end) >> 1;
    const child = used;
    used += 2;
    links[2 * node] = child;
    build(child, start, split, depth + 1);
    build(child + 1, split, end, depth + 1);
  }
  build(0, 0, count, 0);
  return { boxes: boxes.slice(0, 6 * used), links: links.slice(0, 2 * used), order };
}
