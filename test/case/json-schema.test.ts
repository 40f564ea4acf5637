import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { caseJsonSchema } from "../../src/case/schema/json-schema.js";
import { packagePath } from "../../src/package-path.js";
import { channel3d, crowd3d, stream2d } from "../support/cases.js";
import { CUBE, cubeWith } from "./support.js";

const read = (...path) => readFileSync(packagePath(...path), "utf8");
const schema = JSON.parse(read("schema", "case.schema.json"));
const validate = new Ajv({ allowUnionTypes: true, strictRequired: false }).compile(schema);
const faultsOf = (document) => (validate(document) ? [] : validate.errors);

function keysOf(node, path = []) {
  const own = Object.entries(node.properties ?? {}).flatMap(([key, value]) => [
    [...path, key].join("."),
    ...keysOf(value, [...path, key]),
  ]);
  const forms = [node.anyOf, node.items, node.then, node.else].flat().filter(Boolean);
  return [...own, ...forms.flatMap((form) => keysOf(form, path))];
}

/** The keys in the first column under a heading, with their parents. In `a.b`, `c` the second is a.c. */
function documentedKeys(heading, prefix) {
  const table = read("docs", "case-file.md")
    .split(`\n## ${heading}\n`)[1]
    .match(/(^\|.*\n)+/m)[0];
  return table.split("\n").flatMap((row) => {
    const [first, ...siblings] = [...(row.split("|")[1] ?? "").matchAll(/`(.*?)`/g)].map(([, key]) => key);
    if (!first) return [];
    const path = [...prefix, ...first.split(".")];
    const others = siblings.map((key) => (key.includes(".") ? key : path.with(-1, key).join(".")));
    return [...path.map((_, depth) => path.slice(0, depth + 1).join(".")), ...others];
  });
}

describe("the JSON Schema", () => {
  it("is what the validator gives; if not, run: npm run build && node schema/generate.mjs", () => {
    expect(schema).toEqual(JSON.parse(JSON.stringify(caseJsonSchema())));
  });

  it("names the same keys as the case reference", () => {
    const listed = [...documentedKeys("Keys", []), ...documentedKeys("Particles", ["particles"])];
    const header = /^\| Boundary `(\w+)` +\| `(\w+)`/m.exec(read("docs", "case-file.md")).slice(1);
    const faces = listed.filter((key) => key.startsWith("boundaries."));
    const ofFaces = faces.flatMap((face) => header.map((key) => `${face}.${key}`));
    expect(new Set([...listed, ...ofFaces])).toEqual(new Set(keysOf(schema)));
  });

  it("names no key that the typed document lacks", () => {
    const types = ["case/input.ts", "physics/contact/settings.ts", "physics/methods/settings.ts"]
      .map((file) => read("src", file))
      .join();
    const names = keysOf(schema).map((key) => key.split(".").at(-1));
    expect(names.filter((name) => !/^[xyz][+-]?$/.test(name) && !new RegExp(`\\b${name}\\??:`).test(types))).toEqual(
      [],
    );
  });

  it.each(["examples", "validation/cases"])("passes every case in %s", (folder) => {
    const names = readdirSync(packagePath(folder)).filter((name) => name.endsWith(".yaml"));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) expect(faultsOf(parse(read(folder, name))), name).toEqual([]);
  });

  it("passes rich cases, empty keys, and the case that a run writes back", () => {
    const empty = { ...CUBE, contact: null, output: { fields: null }, coupling: { method: null } };
    for (const document of [channel3d, crowd3d, stream2d, empty, parse(cubeWith().text)]) {
      expect(faultsOf(document)).toEqual([]);
    }
  });

  it.each([
    { gravty: [0, 0, 1] },
    { gravity: [0, 1] },
    { fluid: { viscosty: 1 } },
    { fluid: { viscosity: -1 } },
    { domain: { size: [1, 1, 1] } },
    { domain: { size: [1, 1], cells: [8, 8] }, boundaries: { z: "wall" } },
    { boundaries: { x: "perodic" } },
    { boundaries: { x: { type: "wall", velocty: [0, 0, 0] } } },
    { particles: [{ diameter: { mean: 1 } }] },
    { particles: [{ random: { count: 1.5 } }] },
    { output: { series: { everyStep: 1 } } },
    { checkpoint: true },
    { time: undefined },
  ])("fails %j", (change) => {
    expect(validate({ ...CUBE, ...change })).toBe(false);
  });
});
