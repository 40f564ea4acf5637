/** Numbers, three at a time, in a list that grows off the heap. */
export class TripleList {
  /** Only the first `length` count. It is replaced as the list grows. */
  values: Float64Array;
  length = 0;

  constructor(expected = 0) {
    this.values = new Float64Array(Math.max(expected, 48));
  }

  push(first: number, second: number, third: number): void {
    if (this.length + 3 > this.values.length) {
      const larger = new Float64Array(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    this.values[this.length++] = first;
    this.values[this.length++] = second;
    this.values[this.length++] = third;
  }

  view(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}
