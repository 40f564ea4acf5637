// Plane geometry of closed loops.

export type Point = readonly number[];

/** Twice the signed area of a triangle: positive if it runs anticlockwise. */
export function turnOf(first: Point, second: Point, third: Point): number {
  return (second[0] - first[0]) * (third[1] - first[1]) - (second[1] - first[1]) * (third[0] - first[0]);
}

function segmentsMeet(a: Point, b: Point, c: Point, d: Point): boolean {
  const isApart = (axis: number): boolean =>
    Math.max(a[axis], b[axis]) < Math.min(c[axis], d[axis]) || Math.max(c[axis], d[axis]) < Math.min(a[axis], b[axis]);
  if (isApart(0) || isApart(1)) return false;
  const straddles = (from: Point, to: Point, first: Point, second: Point): boolean =>
    Math.sign(turnOf(from, to, first)) * Math.sign(turnOf(from, to, second)) <= 0;
  return straddles(a, b, c, d) && straddles(c, d, a, b);
}

/** Two edges that are not neighbours and yet cross or touch, each by the corner that it starts from. */
export function findCrossing(loop: Point[]): [number, number] | undefined {
  const count = loop.length;
  const endOf = (edge: number): Point => loop[(edge + 1) % count];
  const lowOf = (edge: number): number => Math.min(loop[edge][0], endOf(edge)[0]);
  const order = loop.map((_, edge) => edge).sort((first, second) => lowOf(first) - lowOf(second));
  for (const [place, edge] of order.entries()) {
    const high = Math.max(loop[edge][0], endOf(edge)[0]);
    for (let next = place + 1; next < count && lowOf(order[next]) <= high; next++) {
      const other = order[next];
      if ([1, count - 1].includes(Math.abs(other - edge))) continue;
      if (segmentsMeet(loop[edge], endOf(edge), loop[other], endOf(other)))
        return [Math.min(edge, other), Math.max(edge, other)];
    }
  }
  return undefined;
}

/** Triangles that fill an anticlockwise loop, by cutting off corners that hold no other. Undefined if that sticks. */
export function triangulate(loop: Point[]): number[][] | undefined {
  const left = loop.map((_, index) => index);
  const triangles: number[][] = [];
  for (let at = 0, failures = 0; left.length > 3; at = (at + 1) % left.length) {
    const ear = [0, 1, 2].map((offset) => left[(at + offset) % left.length]);
    const [a, b, c] = ear.map((index) => loop[index]);
    const holds = (index: number): boolean =>
      turnOf(c, a, loop[index]) >= 0 &&
      turnOf(a, b, loop[index]) >= 0 &&
      turnOf(b, c, loop[index]) >= 0 &&
      !ear.includes(index);
    if (turnOf(a, b, c) > 0 && !left.some(holds)) {
      triangles.push(ear);
      left.splice((at + 1) % left.length, 1);
      failures = 0;
    } else if (++failures > left.length) return undefined;
  }
  return [...triangles, left];
}
