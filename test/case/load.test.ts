import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildCase, loadCase } from "../../src/case/load.js";
import { folderName } from "../../src/case/name.js";
import { InputError } from "../../src/errors.js";
import { CUBE, cubeWith, PLANAR, refusalOf, writeFiles } from "./support.js";

const TEXT = `# Café
domain:
  size: [1, 1, 1]
  cells: [64, 64, 64]
fluid:
  viscosity: 1e-2
time:
  end: 1
`;
const load = (text: string | Uint8Array, ...overrides: string[]) =>
  loadCase(writeFiles({ "case.yaml": text }), { overrides });

describe("defaults", () => {
  it("are filled in, and the name is the file's", async () => {
    const loaded = await loadCase(writeFiles({ "tank.yaml": TEXT }));
    expect(loaded.case).toMatchObject({
      name: "tank",
      domain: { dimension: 3, origin: [0, 0, 0], spacing: 1 / 64, periodic: [false, false, false] },
      flow: { density: 1, kinematicViscosity: 0.01, meanVelocity: [null, null, null] },
      contact: { model: "soft-sphere", restitution: 0.97, friction: 0.15, lubrication: true, roughness: 0.001 },
      time: { end: 1, cfl: 0.8 },
      output: { series: { everySteps: 10 }, fields: "last", probes: [], profiles: false },
      checkpoint: { schedule: { everyMinutes: 5 }, keep: 2 },
    });
  });

  it("pad a 2D case to three components", () => {
    const pinned = "particles=[{diameter: 0.2, position: [0.5, 0.4], motion: pinned, angularVelocity: 3}]";
    const { domain, flow, particles } = cubeWith(PLANAR, pinned, "fluid.density=4").case;
    expect(domain).toMatchObject({ cells: [64, 64, 1], size: [1, 1, 0] });
    expect(flow.boundaries.map(({ type }) => type)).toEqual(["wall", "wall", "wall", "wall", "slip", "slip"]);
    expect(flow.kinematicViscosity).toBe(0.0025);
    expect(particles[0]).toMatchObject({ density: 4, position: [0.5, 0.4, 0], angularVelocity: [0, 0, 3] });
  });

  it("let a face key beat its axis key, and profiles follow the series", () => {
    const loaded = cubeWith("boundaries={x+: outflow, x: slip}", "output={series: {every: 2}, profiles: y}").case;
    expect(loaded.flow.boundaries.slice(0, 2).map(({ type }) => type)).toEqual(["slip", "outflow"]);
    expect(loaded.output.profiles).toEqual({ axis: 1, schedule: { every: 2 } });
  });
});

describe("files", () => {
  it.each<[string, string | Uint8Array]>([
    ["a byte-order mark and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}`],
    ["UTF-16 LE", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["UTF-16 BE without a mark", Buffer.from(TEXT, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(TEXT, "latin1")],
    ["JSON indented with tabs", JSON.stringify(CUBE, null, "\t")],
    ["a YAML 1.1 directive", `%YAML 1.1\n---\n${TEXT}boundaries: { y: wall }`],
    ["empty sections", `${TEXT}particles:\noutput:\n`],
  ])("may have %s", async (_form, text) => expect((await load(text)).case).toEqual(cubeWith().case));

  it("may share values through anchors and merges", async () => {
    const entries =
      "- &sand {diameter: 0.2, density: 3, position: [0.2, 0.2, 0.2]}\n- {position: [0.7, 0.7, 0.7], <<: *sand}";
    const { particles } = (await load(`${TEXT}particles:\n${entries}`)).case;
    expect(particles[1]).toMatchObject({ density: 3, position: [0.7, 0.7, 0.7] });
  });

  const bomb = Array.from(
    { length: 10 },
    (_, level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`,
  );
  it.each<[string, string | Uint8Array, RegExp]>([
    ["a misspelt key", TEXT.replace("viscosity", "viscocity"), /case.yaml, line 6: fluid.viscocity: .*"viscosity"/],
    ["a missing key", TEXT.replace(/ {2}cells.*\n/, ""), /line 2: domain.cells: missing/],
    ["a duplicate key", `${TEXT}  end: 2`, /line 9: time.end: duplicate key, first given on line 8/],
    ["bad syntax", TEXT.replace("  viscosity", "\tviscosity"), /line 6: not valid YAML/],
    ["two documents", `${TEXT}---\n${TEXT}`, /second YAML document/],
    ["an unknown tag", `${TEXT}name: !!js/function f`, /line 9: .*tag/],
    ["nothing", "", /not a case/],
    ["binary data", new Uint8Array([80, 75, 3, 4, 0, 0]), /not a text file/],
    ["excess size", "#".repeat(5 * 2 ** 20), /limit of 4 MiB/],
    ["deep nesting", "[".repeat(100_000), /nesting is deeper than the limit/],
    ["an alias bomb", `a0: &a0 x\n${bomb.join("\n")}`, /aliases expand past the limit/],
    ["a circular alias", "a: &a {<<: *a}", /nesting is deeper/],
    ["an alias with no anchor", "a: *b", /has no anchor/],
  ])("are refused for %s", async (_fault, text, message) => expect(await refusalOf(() => load(text))).toMatch(message));

  it("are refused when absent", async () => {
    expect(await refusalOf(() => loadCase("absent.yaml"))).toMatch(/absent.yaml: no such file/);
  });

  it("reach checkGrid before any placement", async () => {
    const overrides = ["domain.cells=[1e9, 1e9, 1e9]", "particles=[{diameter: 1, density: 2, random: {count: 1e9}}]"];
    const checkGrid = ({ cells }: { cells: number[] }): void => {
      throw new InputError(`${cells[0]} cells`);
    };
    expect(await refusalOf(() => buildCase(CUBE, { overrides, checkGrid }))).toBe("1000000000 cells");
  });
});

describe("overrides", () => {
  it("reach list items in both spellings, and leave the document alone", () => {
    const document = { ...CUBE, particles: [{ diameter: 0.2, density: 2, position: [0.5, 0.5, 0.5] }] };
    const overrides = ["particles.0.density=3", "particles[0].position[2]=2.5e-1"];
    expect(buildCase(document, { overrides }).case.particles[0]).toMatchObject({
      density: 3,
      position: [0.5, 0.5, 0.25],
    });
    expect(document.particles[0].density).toBe(2);
  });

  it("replace the key that they exclude", () => {
    const overrides = ["time.cfl=0.5", "time.dt=0.1", "fluid.kinematicViscosity=3", "output.series.everySteps=2"];
    const { time, flow, output } = cubeWith(...overrides, "output.series.every=0.5").case;
    expect([time, flow.kinematicViscosity, output.series]).toEqual([
      { end: 1, dt: 0.1, cfl: 0.8, viscosity: "auto" },
      3,
      { every: 0.5 },
    ]);
  });

  it("remove a key with null, expand a shorthand, and set both faces of an axis", () => {
    expect(cubeWith("time.steps=5", "time.end=null").case.time).toEqual({ steps: 5, cfl: 0.8, viscosity: "auto" });
    const inflow = ["boundaries={x-: inflow, x+: outflow}", "boundaries.x-.velocity=[1, 0, 0]"];
    expect(cubeWith(...inflow).case.flow.boundaries[0].type).toBe("inflow");
    expect(cubeWith(...inflow, "boundaries.x=periodic").case.domain.periodic).toEqual([true, false, false]);
  });

  it("are named in place of a line", async () => {
    expect(await refusalOf(() => load(TEXT, "fluid.viscosity=-1"))).toMatch(/^--set fluid.viscosity=-1: /);
  });
});

describe("the case as run", () => {
  it("loads again to the same case, text and physics", async () => {
    const rich = `${TEXT}name: "1e3"
boundaries: { x: periodic, z+: { velocity: ["min(1, t) * sin(2*pi*x)", 1/3, 0] } }
particles:
  - { diameter: { median: 0.1, sigma: 0.1 }, density: 2, random: { count: 20 } }
  - { file: data/my bed.csv, motion: fixed }
  - { diameter: 0.1, motion: prescribed, velocity: [cos(t), 0, 0], lattice: { counts: [2, 2, 1], jitter: 0.1 } }
output: { series: false, profiles: z, probes: [[0, 0, 1]] }
checkpoint: { keep: 3 }`;
    const first = await loadCase(writeFiles({ "a.yaml": rich, "data/my bed.csv": "x,y,z,diameter\n0.5,0.5,0.1,0.2" }));
    const [{ path, bytes }] = first.attachments;
    expect(path).toBe("inputs/1-my bed.csv");
    const second = await loadCase(writeFiles({ "case.yaml": first.text, [path]: bytes }));
    expect({ ...second, warnings: [] }).toEqual({ ...first, warnings: [] });
    expect(first.case.particles[21]).toMatchObject({
      velocity: [1, 0, 0],
      prescribed: { velocity: { 0: { usesTime: true } } },
    });
  });

  it("has physics that ignore written defaults and run settings, and name a change", () => {
    const { physics } = cubeWith();
    const neutral = ["boundaries.x=wall", "gravity=[0, 0, -0.0]", "contact.friction=0.15", "name=b", "time.end=9"];
    expect(cubeWith(...neutral, "output.fields=false", "checkpoint=false").physics).toEqual(physics);
    expect(cubeWith("fluid.viscosity=2").physics).toEqual({ ...physics, "fluid.viscosity": "2" });
  });
});

describe("folderName", () => {
  it("keeps a safe name and tames the others", () => {
    const names = ["ten Cate_E4.1", "../../etc", "a/b", "..", "NUL"];
    expect(names.map(folderName)).toEqual(["ten Cate_E4.1", "etc", "a-b", "case", "_NUL"]);
  });

  it("gives one visible component, and leaves its own result alone", () => {
    const unit = fc.constantFrom(..."./\\:- a\0é😀", "con");
    const property = fc.property(fc.string({ unit, maxLength: 100, size: "max" }), (name) => {
      const folder = folderName(name);
      expect(folder).toMatch(/^[^./\\\0][^/\\\0]*$/);
      expect(Buffer.byteLength(folder)).toBeLessThan(255);
      expect(folderName(folder)).toBe(folder);
    });
    fc.assert(property, { seed: 1 });
  });
});
