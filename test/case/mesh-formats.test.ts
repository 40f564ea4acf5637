import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { loadCase } from "../../src/case/load.js";
import { parseMesh } from "../../src/case/mesh/read.js";
import { InputError } from "../../src/errors.js";
import { repairMesh } from "../../src/geometry/meshes/repair.js";
import { indexed } from "../../src/geometry/meshes/stitch.js";
import { areaAndVolumeOf } from "../../src/geometry/meshes/triangles.js";
import { massPropertiesOf } from "../../src/geometry/shapes/facets.js";
import { objText, plyFile, prism } from "../support/mesh-files.js";
import { asciiStl, binaryStl, boxTriangles } from "../support/stl.js";
import { CUBE, refusalOf, writeFiles } from "./support.js";

const loopOf = (text: string) => text.split(", ").map((corner) => corner.split(" ").map(Number));
const ELL = prism(loopOf("1.5 0.5, 0.5 0.5, 0.5 1.5, 0 1.5, 0 0, 1.5 0"));
const OBJ = objText(ELL);
const PLY = plyFile(ELL).toString();
const BINARY = plyFile(ELL, "binary_little_endian");
const BRICK = boxTriangles([1, 2, 3]);

/** The area is that of the file's triangles, which is too large if any leaves its face. */
function read(content: string | Uint8Array, name = "part") {
  const parsed = parseMesh(Buffer.from(content), name);
  const { warnings } = parsed;
  const mesh = repairMesh(parsed, false, {
    warn: (text) => warnings.push(text),
    refusal: (text) => new InputError(text),
  });
  return { volume: massPropertiesOf(mesh).volume, area: areaAndVolumeOf(indexed(parsed.corners)).area, warnings };
}

const solid = (volume: number, area: number) => ({
  volume: expect.closeTo(volume, 9),
  area: expect.closeTo(area, 9),
  warnings: [],
});

describe("a mesh is read by its content", () => {
  it.each<[string, string | Uint8Array]>([
    ["OBJ", OBJ],
    ["OBJ with textures", objText(ELL, (index) => `${index + 1}/9`)],
    ["OBJ with normals", `vn 0 0 1\nvt 0 0\n${objText(ELL, (index) => `${index + 1}/${index % 2 ? 1 : ""}/1`)}`],
    ["OBJ with negative indices", `v 9 9 9\n${objText(ELL, (index) => String(index - 12))}v 9 9 9`],
    ["OBJ with colours", OBJ.replace(/^v .*/gm, "$& 0.5 nan 1")],
    ["OBJ with continued lines", OBJ.replace(/^(\w \S+) /gm, "$1 \\\r\n  ")],
    ["OBJ with backslashes that continue nothing", `# C:\\\n${OBJ.replace(/^v/gm, "mtllib C:\\parts\\\nv")}`],
    ["OBJ with groups, lines and comments", OBJ.replace(/^f.*/gm, "g outer loop\ns off\nl 1 2\n\t$& # f 1 2 3\n")],
    ["OBJ under a banner", `${"# ".repeat(60)}\r\n${"#  \r\n".repeat(60)}${OBJ}`],
    ["OBJ with its faces first", OBJ.slice(OBJ.indexOf("f")) + OBJ.slice(0, OBJ.indexOf("f"))],
    ["OBJ with decimal commas and tabs", OBJ.replaceAll(".", ",").replaceAll(" ", "\t")],
    ["OBJ in UTF-16", Buffer.from(`\ufeff${OBJ}`, "utf16le")],
    ["gzipped OBJ", gzipSync(OBJ)],
    ["ASCII PLY", PLY],
    ["ASCII PLY in UTF-16 with CRLF", Buffer.from(`\ufeff${plyFile(ELL, "ascii", "\r\n")}`, "utf16le")],
    ["little-endian PLY", BINARY],
    ["big-endian PLY with CRLF in its header", plyFile(ELL, "binary_big_endian", "\r\n")],
    ["gzipped PLY", gzipSync(BINARY)],
  ])("as %s", (_name, content) => {
    expect(read(content, "misnamed.stl")).toEqual(solid(1.25, 8.5));
  });

  it("as gzipped STL, and as binary STL whatever its header says", () => {
    const files = [gzipSync(asciiStl(BRICK)), gzipSync(binaryStl(BRICK))];
    for (const content of [...files, ...["ply\n", "OFF\n", "\x1f\x8b\x08"].map((header) => binaryStl(BRICK, header))])
      expect(read(content, "misnamed.obj")).toEqual(solid(6, 22));
  });

  it("with several objects", () => {
    const moved = { ...ELL, vertices: ELL.vertices.map(([x, y, z]) => [x + 3, y, z]) };
    expect(read(`o one\n${OBJ}o two\n${objText(moved, (index) => String(index + 13))}`)).toEqual(solid(2.5, 17));
  });

  it("with concave quadrilaterals, and faces that have holes", () => {
    const dart = loopOf("0 0, 4 0, 1 1, 0 4");
    for (const loop of [dart, [...dart.slice(1), dart[0]]])
      expect(read(objText(prism(loop)))).toEqual(solid(4, 16 + 2 * Math.sqrt(10)));
    const frame = prism(loopOf("0 0, 3 0, 3 3, 0 3, 0 0, 1 1, 1 2, 2 2, 2 1, 1 1"));
    const faces = frame.faces.filter((_, at) => at !== 6 && at !== 11);
    expect(read(objText({ ...frame, faces }))).toEqual(solid(8, 32));
  });

  it("with the strips of a PLY file", () => {
    const header = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n";
    const strips = "element tristrips 1\nproperty list int int vertex_indices\nend_header\n";
    const text = `${header}${strips}0 0 0\n1 0 0\n0 1 0\n0 0 1\n9 0 2 1 3 0 -1 0 3 2\n`;
    expect(read(text)).toEqual(solid(1 / 6, 1.5 + Math.sqrt(0.75)));
  });

  it("with any staircase as a face, however it is turned", () => {
    const angle = fc.integer({ min: 0, max: 62 }).map((tenths) => tenths / 10);
    const heights = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 7 });
    const property = fc.property(heights, angle, angle, (steps, first, second) => {
      // Equal steps, and the floor, have corners in line.
      const floor = [...steps.keys(), steps.length].map((x) => [x, 0]);
      const top = steps.flatMap((y, x) =>
        y === steps[x - 1]
          ? [[x + 1, y]]
          : [
              [x, y],
              [x + 1, y],
            ],
      );
      const { vertices, faces } = prism([...floor, ...top.toReversed()]);
      const turn = ([x, y, z]: number[], by: number) => [
        z,
        x * Math.cos(by) - y * Math.sin(by),
        x * Math.sin(by) + y * Math.cos(by),
      ];
      const base = steps.reduce((sum, height) => sum + height);
      const rises = [...steps, 0].reduce((sum, height, at) => sum + Math.abs(height - (steps[at - 1] ?? 0)), 0);
      for (const digits of [16, 6]) {
        const turned = vertices.map((each) =>
          turn(turn(each, first), second).map((part) => Number(part.toFixed(digits))),
        );
        const { volume, area, warnings } = read(objText({ vertices: turned, faces }));
        expect(volume).toBeCloseTo(base, 3);
        expect(area).toBeCloseTo(2 * base + 2 * steps.length + rises, 3);
        expect(warnings).toEqual([]);
      }
    });
    fc.assert(property, { seed: 12, numRuns: 30, examples: [[[2, 1, 3, 1], 0.4, 0.4]] });
  });

  it("and says what it skipped", () => {
    expect(read(`${OBJ}vw 1 2\n`).warnings).toEqual([expect.stringMatching(/line 21: "vw" is no OBJ statement/)]);
    expect(read(Buffer.concat([BINARY, Buffer.from("more")])).warnings).toEqual([
      expect.stringMatching(/4 bytes after/),
    ]);
  });
});

describe("a mesh is refused", () => {
  it.each<[string, string | Uint8Array, RegExp]>([
    ["nothing", "", /is empty/],
    ["prose", "Dear all,\n", /this text is not STL, OBJ or PLY/],
    ["OBJ points", "v 0 0 0\nv 1 0 0\n", /point cloud: it has 2 vertices/],
    ["a vertex that is not there", `${OBJ}f 1 2 13`, /line 21: a face names vertex 13, but the file has 12/],
    ["vertex 0", `${OBJ}f 0 1 2`, /line 21: "0" names no vertex/],
    ["a vertex before the first", `${OBJ}f -1 -2 -13`, /line 21: "-13" names no vertex/],
    ["a short face", `${OBJ}f 1 2`, /line 21: a face has 2 vertices/],
    ["a short vertex", `v 1 2\n${OBJ}`, /line 1: a vertex has 2 coordinates/],
    ["a damaged vertex", `v1 2 3\n${OBJ}`, /line 1: "v1" is damaged/],
    ["NaN in OBJ", OBJ.replace("1.5", "nan"), /line 1: .*"nan" is not a finite number/],
    ["a face that crosses itself", `${OBJ}f 1 5 6 3 4`, /line 21: a face crosses itself/],
    ["a free-form surface", `${OBJ}surf 0 1 0 1 1 2 3 4`, /line 21: this is a free-form surface/],
    ["PLY points", plyFile({ ...ELL, faces: [] }, "binary_big_endian"), /point cloud: it has 12 vertices/],
    ["a cut PLY header", PLY.slice(0, 100), /no end_header, so it is truncated/],
    ["cut ASCII PLY", PLY.slice(0, -12), /truncated: .* 8 of the element face, but it holds 7/],
    ["cut binary PLY", BINARY.subarray(0, -20), /truncated: .* 8 of the element face, but it holds 7/],
    ["PLY with more faces than it says", PLY.replace("face 8", "face 7"), /line 39: there are more values/],
    ["PLY with no z", PLY.replace("double z", "double w"), /vertex has no property z/],
    ["an unknown PLY type", PLY.replace("double z", "real z"), /line 8: expected a PLY number type/],
    ["NaN in binary PLY", plyFile(prism(loopOf("0 0, 1 0, NaN 1")), "binary_big_endian"), /byte \d+: .* is NaN/],
    ["a cut gzip file", gzipSync(OBJ).subarray(0, 40), /damaged gzip file/],
  ])("for %s", async (_name, content, message) => {
    expect(await refusalOf(() => read(content))).toMatch(message);
  });

  it.each([
    ["STEP", "ISO-10303-21;\nHEADER;\n"],
    ["IGES", `${" ".repeat(72)}S      1\n${"1H,,1H;".padEnd(72)}G      1\n`],
    ["3MF", `PK\x03\x04${"\0".repeat(26)}3D/3dmodel.model`],
    ["zip", `PK\x03\x04${"\0".repeat(26)}part.stl`],
    ["tar", `${"part.obj".padEnd(100, "\0")}${"0000644\0".repeat(3)}${"00000000100".padEnd(133, "\0")}ustar`],
    ["glTF", '{\n  "asset": { "version": "2.0" } }'],
    ["GLB", "glTF\x02\0\0\0"],
    ["FBX", "Kaydara FBX Binary  \0"],
    ["OFF", "# a cube\nCOFF\n8 6 0\n"],
    ["VTK", "# vtk DataFile Version 3.0\n"],
    ["VTP", '<?xml version="1.0"?>\n<VTKFile type="PolyData">'],
    ["Gmsh", "$MeshFormat\n4.1 0 8\n"],
    ["DAE", '\ufeff<?xml version="1.0"?>\n<COLLADA version="1.4.1">'],
    ["Git LFS pointer", "version https://git-lfs.github.com/spec/v1\noid sha256:0\n"],
    ["HTML", `\n\n<!DOCTYPE html>\n<pre>${asciiStl(BRICK)}</pre>`],
  ])("as %s, by name", async (name, content) => {
    for (const bytes of [content, gzipSync(content)]) {
      const message = await refusalOf(() => read(bytes, "part.stl"));
      expect(message).toMatch(new RegExp(`this is .*${name}.*not supported`));
    }
  });

  it("by its extension, when its content tells nothing", async () => {
    expect(await refusalOf(() => read("\x01\x02\0\0\0\0", "part.SLDPRT"))).toMatch(/a CAD program's own file/);
  });
});

it.each<[string, Uint8Array | string]>([
  ["ell.obj", OBJ],
  ["ell.ply", BINARY],
  ["ell.ply.gz", gzipSync(PLY)],
])("%s is kept as it is in the run's inputs, and loads from there", async (name, content) => {
  const particles = [{ shape: "mesh", mesh: name, scale: 0.5, motion: "fixed" }];
  const loaded = await loadCase(writeFiles({ "case.yaml": JSON.stringify({ ...CUBE, particles }), [name]: content }));
  expect(loaded.case.particles[0].shape?.volume).toBeCloseTo(1.25 / 8, 12);
  expect(loaded.attachments).toEqual([{ path: `inputs/0-${name}`, bytes: Buffer.from(content) }]);
  expect(await loadCase(writeFiles({ "case.yaml": loaded.text, [`inputs/0-${name}`]: content }))).toEqual(loaded);
});
