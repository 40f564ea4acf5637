import { TripleList } from "./triple-list.js";

const key = new Float64Array(3);
const words = new Int32Array(key.buffer);

function hashOf(first: number, second: number, third: number): number {
  // Adding 0 turns −0, which has other bits, into 0.
  key[0] = first + 0;
  key[1] = second + 0;
  key[2] = third + 0;
  let hash = 0;
  for (let at = 0; at < 6; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** Numbers triples in the order in which they first come. A Map would need a string for each. */
export class Numbering {
  readonly triples: TripleList;
  /** A hash table of numbers plus one, at most half full. */
  private slots = new Int32Array(64);

  constructor(expected = 0) {
    this.triples = new TripleList(3 * expected);
  }

  get count(): number {
    return this.triples.length / 3;
  }

  /** −1 for a triple that has not come. */
  find(first: number, second: number, third: number): number {
    return this.slots[this.slotOf(first, second, third)] - 1;
  }

  /** A new triple gets `count`, as it was before. */
  numberOf(first: number, second: number, third: number): number {
    const slot = this.slotOf(first, second, third);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.triples.push(first + 0, second + 0, third + 0);
    this.slots[slot] = this.count;
    if (2 * this.count > this.slots.length) this.grow();
    return this.count - 1;
  }

  private slotOf(first: number, second: number, third: number): number {
    const { slots } = this;
    const { values } = this.triples;
    const mask = slots.length - 1;
    for (let slot = hashOf(first, second, third) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (values[at] === first && values[at + 1] === second && values[at + 2] === third)) return slot;
    }
  }

  private grow(): void {
    const { values, length } = this.triples;
    this.slots = new Int32Array(4 * this.slots.length);
    for (let at = 0; at < length; at += 3) {
      this.slots[this.slotOf(values[at], values[at + 1], values[at + 2])] = at / 3 + 1;
    }
  }
}
