import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { LoadedCase } from "../../src/case/case.js";
import { buildCase, loadCase } from "../../src/case/load.js";
import { parseStl } from "../../src/case/mesh/stl.js";
import { InputError } from "../../src/errors.js";
import { repairMesh } from "../../src/geometry/meshes/repair.js";
import { massPropertiesOf } from "../../src/geometry/shapes/facets.js";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import type { Triple } from "../../src/grid/domain.js";
import { asciiStl, binaryStl, boxTriangles, flipped, icosphere, mapPoints, type Triangle } from "../support/stl.js";
import { CUBE, refusalOf, writeFiles } from "./support.js";

const BRICK = boxTriangles([1, 2, 3]);
const CAVITY = boxTriangles([0.5, 1, 1]);
const TEXT = asciiStl(BRICK);

function read(content: string | Uint8Array | Triangle[]): { volume: number; warnings: string } {
  const parsed = parseStl(Array.isArray(content) ? binaryStl(content) : Buffer.from(content), "part.stl");
  const { warnings } = parsed;
  const mesh = repairMesh(parsed, false, {
    warn: (text) => warnings.push(text),
    refusal: (text) => new InputError(text),
  });
  return { volume: massPropertiesOf(mesh).volume, warnings: warnings.join("\n") };
}

/** The walls around a loop in the plane, from z = 0 to 1. */
function walls(loop: number[][]): Triangle[] {
  return loop.flatMap((from, at) => {
    const to = loop[(at + 1) % loop.length];
    return [
      [
        [...from, 0],
        [...to, 0],
        [...to, 1],
      ],
      [
        [...from, 0],
        [...to, 1],
        [...from, 1],
      ],
    ] as Triangle[];
  });
}

const square = (half: number): number[][] => [
  [-half, -half],
  [half, -half],
  [half, half],
  [-half, half],
];
const [first, second, third] = BRICK[0];
const midway = first.map((part, axis) => (part + second[axis]) / 2) as Triple;
const JUNCTION: Triangle[] = [[first, midway, third], [midway, second, third], ...BRICK.slice(1)];

describe("an STL file", () => {
  it.each<[string, string | Uint8Array | Triangle[]]>([
    ["ASCII", TEXT],
    ["binary whose header starts with solid", binaryStl(BRICK, "solid part, facet normal")],
    ["binary with padding", Buffer.concat([binaryStl(BRICK, "solid"), Buffer.alloc(2)])],
    ["binary with no count", binaryStl(BRICK).fill(0, 80, 84)],
    ["upper case with a BOM and CRLF", `\ufeff${TEXT.toUpperCase().replaceAll("\n", "\r\n")}`],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["one line", TEXT.replaceAll("\n", " ")],
    ["exponents and NaN normals", TEXT.replaceAll("0.5", "5.0E-001").replaceAll("0 0 0", "nan -1.#IND nan")],
    ["decimal commas", TEXT.replaceAll(".", ",")],
    ["a name made of keywords", TEXT.replaceAll("part", "vertex 1 facet endfacet")],
    ["several solids", asciiStl(BRICK.slice(0, 5)) + asciiStl(BRICK.slice(5))],
    ["repeated triangles", [...BRICK, BRICK[3], ...flipped([BRICK[6]])]],
    ["two copies", [...BRICK, ...BRICK]],
    ["triangles of no area", [...BRICK, [first, first, second], [first, midway, second]]],
    ["a corner on an edge", JUNCTION],
    [
      "corners that differ by round-off",
      BRICK.flatMap((each, index) => mapPoints([each], (point) => point.map((part) => part + 2e-7 * index))),
    ],
    ["two parts with a common wall", [-1, 1].flatMap((side) => boxTriangles([0.5, 2, 3], [side / 4, 0, 0]))],
    ["two parts with a common edge", [-1, 1].flatMap((side) => boxTriangles([1, 1, 3], [side / 2, side / 2, 0]))],
  ])("is read without remark as %s", (_name, content) => {
    expect(read(content)).toEqual({ volume: expect.closeTo(6, 4), warnings: "" });
  });

  it.each<[string, string | Triangle[], number, RegExp]>([
    ["a cavity", [...BRICK, ...flipped(CAVITY)], 5.5, /^$/],
    ["an island in a cavity", [...BRICK, ...flipped(CAVITY), ...boxTriangles([0.25, 0.5, 0.5])], 5.5625, /^$/],
    ["a missing triangle", BRICK.slice(1), 6, /closing a flat hole around \[-0.5, /],
    ["a missing face", BRICK.slice(2), 6, /closing a flat hole around \[-0.5, 0, 0\]/],
    [
      "two concave ends missing",
      walls([
        [0, 0],
        [2, 0],
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
        [0, 1],
      ]),
      3,
      /2 flat holes/,
    ],
    ["its inside out", flipped(BRICK), 6, /inside out/],
    ["its inside out and a cavity", [...flipped(BRICK), ...CAVITY], 5.5, /inside out/],
    ["one shell of two inside out", [...BRICK, ...flipped(boxTriangles([1, 1, 1], [3, 0, 0]))], 7, /12 of the 24/],
    ["a block standing on it", [...BRICK, ...boxTriangles([0.5, 1, 1], [0, 0, 2])], 6.5, /face to face/],
    ["no endsolid", TEXT.replace("endsolid part", ""), 6, /without endsolid/],
  ])("may have %s", (_name, content, volume, warning) => {
    expect(read(content)).toEqual({ volume: expect.closeTo(volume, 12), warnings: expect.stringMatching(warning) });
  });

  it("is restored from any flipped triangles and two lost ones", () => {
    const ball = icosphere(1, 1);
    const flips = fc.array(fc.boolean(), { minLength: 80, maxLength: 80 });
    const property = fc.property(flips, fc.nat(19), fc.integer({ min: 60, max: 79 }), (isFlipped, lost, alsoLost) => {
      const damaged = ball.flatMap((each, index) =>
        index === lost || index === alsoLost ? [] : isFlipped[index] ? flipped([each]) : [each],
      );
      expect(read(damaged).volume).toBeCloseTo(read(ball).volume, 12);
    });
    fc.assert(property, { seed: 3, numRuns: 15 });
  });

  it.each<[string, string | Uint8Array | Triangle[], RegExp]>([
    ["nothing", "", /no triangles/],
    ["another format", "v 0 0 0\nf 1 2 3\n", /no triangles/],
    ["cut binary", binaryStl(BRICK, "solid").subarray(0, 500), /truncated.*promises 12 triangles, but it holds 8/],
    ["text cut inside a facet", TEXT.slice(0, -40), /line 79: .*truncated/],
    ["text cut between facets", TEXT.slice(0, TEXT.lastIndexOf("facet normal")), /truncated/],
    ["NaN in text", TEXT.replace("-0.5", "NaN"), /line 4: .*"NaN" is not a finite number/],
    ["NaN in binary", [...BRICK, [first, second, [0, Number.NaN, 0]]], /triangle 13 .*NaN/],
    ["a short vertex", TEXT.replace("-0.5", ""), /line 4: a vertex has 2 coordinates/],
    ["a quadrilateral", TEXT.replace("endloop", "vertex 0 0 0 endloop"), /a facet has 4 vertices/],
    ["a bent hole", [...BRICK.slice(2, 4), ...BRICK.slice(6)], /open: a hole of 6 edges around .* is not flat/],
    ["an open tube", [...walls(square(2)), ...flipped(walls(square(1)))], /one rim lies within another/],
    ["a sheet", BRICK.slice(0, 2), /encloses no volume/],
    ["a single point", [[first, first, first]], /encloses no volume/],
    ["a stray fin", [...BRICK, [first, second, [-4, 0, 0]]], /3 triangles meet at the edge near \[-0.5, -1, 0\]/],
    ["a solid in a solid", [...BRICK, ...CAVITY], /could be a cavity or solid/],
    ["crossed bars", [...boxTriangles([9, 1, 1], [3, 0, 0]), ...boxTriangles([1, 9, 2], [0, 3, 0])], /shells overlap/],
  ])("is refused for %s", async (_name, content, message) => {
    expect(await refusalOf(() => read(content))).toMatch(message);
  });
});

describe("a mesh in a case", () => {
  function caseWith(triangles: Triangle[], keys: object, overrides: string[] = []): LoadedCase {
    const directory = dirname(writeFiles({ "part.stl": asciiStl(triangles) }));
    return buildCase({ ...CUBE, particles: [{ shape: "mesh", mesh: "part.stl", ...keys }] }, { directory, overrides });
  }
  const free = { density: 2, position: [0.5, 0.5, 0.5] };
  const MILLIMETRES = boxTriangles([100, 200, 300], [250, 500, 750]);

  it("is centred on its position, or if fixed and given none, stays where it is", () => {
    const [moved] = caseWith(MILLIMETRES, { scale: 0.001, ...free }).case.particles;
    const [kept] = caseWith(MILLIMETRES, { scale: 0.001, motion: "fixed" }).case.particles;
    expect(moved.shape && solidOf(moved.shape).high).toEqual([0.05, 0.1, 0.15].map((half) => expect.closeTo(half, 12)));
    expect(moved.diameter).toBeCloseTo(Math.cbrt(0.036 / Math.PI), 12);
    expect(kept.position).toEqual([0.25, 0.5, 0.75].map((part) => expect.closeTo(part, 12)));
  });

  it.each<[string, object]>([
    ["too large and free", free],
    ["too large and fixed", { motion: "fixed" }],
    ["too large for the box, though not by far", { ...free, scale: 0.005 }],
    ["a container far away", { inverted: true }],
    ["too small", { ...free, scale: 1e-6 }],
  ])("hints at scale when %s", async (_name, keys) => {
    expect(await refusalOf(() => caseWith(MILLIMETRES, keys))).toMatch(/The mesh measures .* set scale/);
  });

  it("is extruded through periodic faces", () => {
    const duct = boxTriangles([1, 0.5, 0.5], [0.5, 0.5, 0.5]);
    const [{ shape, obstacle }] = caseWith(duct, { inverted: true }, ["boundaries.x=periodic"]).case.particles;
    expect(obstacle).toEqual({ spans: [true, false, false] });
    expect(shape && solidOf(shape).distance(0.5, 0.2, 0)).toBeCloseTo(0.05, 12);
  });

  it("warns of a thin fin, and not of corners", () => {
    const block = [
      [0, 0],
      [0.3, 0],
      [0.3, 0.1],
      [0.5, 0.1],
      [0.5, 0.12],
      [0.3, 0.12],
      [0.3, 0.3],
      [0, 0.3],
    ];
    const thinOf = (loop: number[][]): string[] =>
      caseWith(
        mapPoints(walls(loop), ([x, y, z]) => [x, y, z / 4]),
        free,
      ).warnings.filter((each) => /cells thick/.test(each));
    expect(thinOf(block)).toEqual([expect.stringMatching(/only 1.3 cells thick near \[0.[34]/)]);
    expect(
      thinOf([
        [0, 0],
        [0.3, 0],
        [0, 0.3],
      ]),
    ).toEqual([]);
  });

  it("travels with the run, and counts as physics by its bytes", async () => {
    const keys = { scale: 0.001, ...free };
    const loaded = caseWith(MILLIMETRES, keys);
    const copies = Object.fromEntries(loaded.attachments.map(({ path, bytes }) => [path, bytes]));
    const path = writeFiles({ "case.yaml": loaded.text, ...copies });
    expect(await loadCase(path)).toEqual(loaded);
    expect(caseWith(MILLIMETRES.toReversed(), keys).physics["particles[0].mesh"]).not.toBe(
      loaded.physics["particles[0].mesh"],
    );
    rmSync(join(dirname(path), "inputs/0-part.stl"));
    expect(await refusalOf(() => loadCase(path))).toMatch(/particles\[0\].mesh: cannot read .*no such file/);
  });
});
