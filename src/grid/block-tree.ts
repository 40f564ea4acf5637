// A fixed tree over the blocks, along which a command spreads and its answers are joined. No block has more than a
// few children, and each subtree is a run of consecutive blocks, so that most edges stay within a worker.

import { splitPoint } from "./layout.js";

const BRANCHES = 4;

/** The block above this one, and those below it in order. Block 0 is the root. */
export function relativesOf(block: number, blockCount: number): { parent?: number; children: number[] } {
  let parent: number | undefined;
  for (let root = 0, end = blockCount; ; ) {
    const below = end - root - 1;
    const parts = Math.min(BRANCHES, below);
    const children = Array.from({ length: parts }, (_, part) => root + 1 + splitPoint(below, parts, part));
    if (root === block) return { parent, children };
    const index = children.findLastIndex((child) => child <= block);
    [parent, root, end] = [root, children[index], children[index + 1] ?? end];
  }
}

export function childrenOf(block: number, blockCount: number): number[] {
  return relativesOf(block, blockCount).children;
}
