/** The sides of a surface's faces, listed by the vertex at which each starts. A side has the number of its first corner. */
export class Sides {
  /** Those from a vertex are list[starts[vertex]] up to list[starts[vertex + 1]], in rising order. */
  readonly starts: Int32Array;
  readonly list: Int32Array;
  /** For each side, the last that runs the other way between the same vertices, or −1. */
  readonly twins: Int32Array;

  /** Each side runs from the vertex in `from` to that in `to`. */
  constructor(from: Int32Array, to: Int32Array, vertexCount: number) {
    ({ starts: this.starts, list: this.list } = sortedBy(from, vertexCount));
    const arriving = sortedBy(to, vertexCount);
    this.twins = new Int32Array(from.length);
    const sideFrom = new Int32Array(vertexCount).fill(-1);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let at = arriving.starts[vertex]; at < arriving.starts[vertex + 1]; at++)
        sideFrom[from[arriving.list[at]]] = arriving.list[at];
      for (let at = this.starts[vertex]; at < this.starts[vertex + 1]; at++) {
        const twin = sideFrom[to[this.list[at]]];
        this.twins[this.list[at]] = twin >= 0 && to[twin] === vertex ? twin : -1;
      }
    }
  }
}

/** The places in `keys`, by a stable counting sort. */
function sortedBy(keys: Int32Array, keyCount: number): { starts: Int32Array; list: Int32Array } {
  const starts = new Int32Array(keyCount + 1);
  for (let at = 0; at < keys.length; at++) starts[keys[at] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const [next, list] = [starts.slice(), new Int32Array(keys.length)];
  for (let at = 0; at < keys.length; at++) list[next[keys[at]]++] = at;
  return { starts, list };
}

/** The corner that follows another around its triangle. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}
