/** A stable counting sort. The places in `keys` that hold a key are list[starts[key]] up to list[starts[key + 1]]. */
export function sortedBy(keys: ArrayLike<number>, keyCount: number): { starts: Int32Array; list: Int32Array } {
  const starts = new Int32Array(keyCount + 2);
  for (let at = 0; at < keys.length; at++) starts[keys[at] + 2]++;
  for (let key = 2; key < starts.length; key++) starts[key] += starts[key - 1];
  const list = new Int32Array(keys.length);
  for (let at = 0; at < keys.length; at++) list[starts[keys[at] + 1]++] = at;
  return { starts, list };
}
