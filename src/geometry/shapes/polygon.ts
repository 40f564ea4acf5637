// Plane geometry of closed loops.
import { boundsOf, findMeetingBoxes } from "../bounds.js";

type Point = readonly number[];

/** Twice the signed area of a triangle: positive if it runs anticlockwise. */
export function turnOf(first: Point, second: Point, third: Point): number {
  return (second[0] - first[0]) * (third[1] - first[1]) - (second[1] - first[1]) * (third[0] - first[0]);
}

/** Whether a point is in an anticlockwise triangle, or on its edge. */
export function isInTriangle(a: Point, b: Point, c: Point, point: Point): boolean {
  return turnOf(c, a, point) >= 0 && turnOf(a, b, point) >= 0 && turnOf(b, c, point) >= 0;
}

/** Two edges that are not neighbours and yet cross or touch, each by the corner that it starts from. */
export function findCrossing(loop: Point[]): [number, number] | undefined {
  const count = loop.length;
  const endOf = (edge: number): Point => loop[(edge + 1) % count];
  const sideOf = (edge: number, point: Point): number => Math.sign(turnOf(loop[edge], endOf(edge), point));
  const straddles = (edge: number, other: number): boolean =>
    sideOf(edge, loop[other]) * sideOf(edge, endOf(other)) <= 0;
  const meet = (edge: number, other: number): boolean =>
    ![1, count - 1].includes(Math.abs(other - edge)) && straddles(edge, other) && straddles(other, edge);
  const boxes = loop.map(([x, y], edge) => boundsOf([x, y, endOf(edge)[0], endOf(edge)[1]], 2));
  return findMeetingBoxes(boxes, 0, meet);
}

/** Triangles that fill an anticlockwise loop, by cutting off corners that hold no other. Undefined if that sticks. */
export function triangulate(loop: Point[]): number[][] | undefined {
  const left = loop.map((_, index) => index);
  const triangles: number[][] = [];
  for (let at = 0, failures = 0; left.length > 3; at = (at + 1) % left.length) {
    const ear = [0, 1, 2].map((offset) => left[(at + offset) % left.length]);
    const [a, b, c] = ear.map((index) => loop[index]);
    const holds = (index: number): boolean => isInTriangle(a, b, c, loop[index]) && !ear.includes(index);
    if (turnOf(a, b, c) > 0 && !left.some(holds)) {
      triangles.push(ear);
      left.splice((at + 1) % left.length, 1);
      failures = 0;
    } else if (++failures > left.length) return undefined;
  }
  return [...triangles, left];
}
