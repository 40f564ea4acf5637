// Closed surfaces as lists of triangles, anticlockwise as seen from outside, and the two forms of STL.
import type { Triple } from "../../src/grid/domain.js";

export type Triangle = Triple<Triple>;

export function mapPoints(triangles: Triangle[], move: (point: Triple) => number[]): Triangle[] {
  return triangles.map((corners) => corners.map(move) as Triangle);
}

export function flipped(triangles: Triangle[]): Triangle[] {
  return triangles.map(([first, second, third]) => [first, third, second]);
}

/** Two triangles a face, in the order x-, x+, y-, y+, z-, z+. */
export function boxTriangles(size: Triple, centre: Triple = [0, 0, 0]): Triangle[] {
  const faces = ["0462", "1375", "0154", "2673", "0231", "4576"];
  return faces.flatMap((face): Triangle[] => {
    const [a, b, c, d] = [...face].map(
      (corner) => centre.map((middle, axis) => middle + (((Number(corner) >> axis) & 1) - 0.5) * size[axis]) as Triple,
    );
    return [
      [a, b, c],
      [a, c, d],
    ];
  });
}

/** 20·4^subdivisions triangles, with their corners on the sphere. */
export function icosphere(radius: number, subdivisions: number, centre: Triple = [0, 0, 0]): Triangle[] {
  const golden = (1 + Math.sqrt(5)) / 2;
  const unit = (point: number[]): Triple => point.map((part) => part / Math.hypot(...point)) as Triple;
  const corners = [0, 1, 2].flatMap((turn) =>
    [0, 1, 2, 3].map((signs) => {
      const point = [signs & 1 ? 1 : -1, signs & 2 ? -golden : golden, 0];
      return unit(point.map((_, axis) => point[(axis + 3 - turn) % 3]));
    }),
  );
  const faces = "0b5 051 017 07a 0ab 159 5b4 ba2 a76 718 394 342 326 368 389 495 24b 62a 867 981".split(" ");
  let triangles = faces.map((face) => [...face].map((digit) => corners[Number.parseInt(digit, 12)]) as Triangle);
  const middle = (from: Triple, to: Triple): Triple => unit(from.map((part, axis) => part + to[axis]));
  for (let level = 0; level < subdivisions; level++) {
    triangles = triangles.flatMap(([a, b, c]): Triangle[] => {
      const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  return mapPoints(triangles, (point) => point.map((part, axis) => centre[axis] + radius * part));
}

export function asciiStl(triangles: Triangle[]): string {
  const facets = triangles.map((corners) => {
    const vertices = corners.map((point) => `    vertex ${point.join(" ")}\n`).join("");
    return `facet normal 0 0 0\n  outer loop\n${vertices}  endloop\nendfacet\n`;
  });
  return `solid part\n${facets.join("")}endsolid part\n`;
}

export function binaryStl(triangles: Triangle[], header = "part"): Buffer {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write(header, 0, 80, "latin1");
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((corners, index) => {
    for (const [at, value] of corners.flat().entries()) bytes.writeFloatLE(value, 96 + 50 * index + 4 * at);
  });
  return bytes;
}
