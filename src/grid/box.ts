import { perAxis, product, type Triple } from "./domain.js";

/** A range of grid indices. Values of a box are packed with x running fastest. */
export interface Box {
  start: Triple;
  size: Triple;
}

export function volumeOf(box: Box): number {
  return product(box.size);
}

export function intersect(first: Box, second: Box): Box | undefined {
  const start = perAxis((axis) => Math.max(first.start[axis], second.start[axis]));
  const size = perAxis(
    (axis) => Math.min(first.start[axis] + first.size[axis], second.start[axis] + second.size[axis]) - start[axis],
  );
  return size.every((count) => count > 0) ? { start, size } : undefined;
}

/** The same box with another range along one axis. */
export function withRange(box: Box, axis: number, start: number, size: number): Box {
  return {
    start: perAxis((other) => (other === axis ? start : box.start[other])),
    size: perAxis((other) => (other === axis ? size : box.size[other])),
  };
}
