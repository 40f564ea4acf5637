import { describe, expect, it } from "vitest";
import type { LoadedCase } from "../../src/case/case.js";
import { cubeWith, PLANAR, refusalOf, writeFiles } from "./support.js";

function load(table: string | Uint8Array, keys = "density: 2", ...overrides: string[]): LoadedCase {
  return cubeWith(`particles=[{file: '${writeFiles({ "bed.csv": table })}', ${keys}}]`, ...overrides);
}

const PLAIN = "x,y,z,diameter\n0.25,0.5,0.75,0.1\n0.5,0.5,0.5,0.2\n";

describe("a particle table", () => {
  it.each<[string, string | Uint8Array]>([
    ["commas", PLAIN],
    ["UTF-16, tabs and CRLF", Buffer.from(`\ufeff${PLAIN.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le")],
    ["semicolons and decimal commas", `sep=;\n${PLAIN.replaceAll(",", ";").replaceAll(".", ",")};;;\n`],
    ["quoted decimal commas", '"x","y","z","diameter"\n"0,25","0,5","0,75","0,1"\n"0,5","0,5","0,5","0,2"'],
    ["Fortran columns", "   X      Y    Z   RADIUS\n 2.5D-1  .5  0.75  5.0d-02\n\n 0.5\t0.5  0.5  1.0E-1 # last"],
    ["a commented header", "# x y z diameter\n0.25 0.5 0.75 0.1\n% note\n0.5 0.5 0.5 0.2"],
    [
      "a title and other columns",
      'Bed in x y z\n\n, Diameter (m) ,note,z,y,x\n0,0.1,"a, b",0.75,0.5,0.25\n1,0.2,,0.5,0.5,0.5',
    ],
    ["a row of units", PLAIN.replace("diameter\n", "diameter\nm,[m],(m),m\n")],
    ["units joined to the names", PLAIN.replace("x,y,z,diameter", "x_m,y/m,z m,Diameter_m")],
    ["a repeated header", PLAIN.replace("0.1\n", "0.1\nx,y,z,diameter\n")],
  ])("may have %s", (_form, table) => {
    expect(load(table).case.particles).toMatchObject([
      { position: [0.25, 0.5, 0.75], diameter: 0.1, density: 2 },
      { position: [0.5, 0.5, 0.5], diameter: 0.2, density: 2 },
    ]);
  });

  it("beats the entry's keys, cell by cell", () => {
    const table = "x,y,z,density,vy\n0.2,0.2,0.2,5,-1\n0.7,0.7,0.7,,";
    expect(load(table, "density: 2, diameter: 0.1, velocity: [1, 2, 3]").case.particles).toMatchObject([
      { density: 5, diameter: 0.1, velocity: [1, -1, 3] },
      { density: 2, diameter: 0.1, velocity: [1, 2, 3] },
    ]);
  });

  it("enters the physics by content, wherever it is", () => {
    expect(load(PLAIN).physics).toEqual(load(PLAIN).physics);
    expect(load(PLAIN.replace("0.25", "0.26")).physics).not.toEqual(load(PLAIN).physics);
  });

  it("warns of a column that looks misspelt", () => {
    expect(load("x,y,z,diameter,densty\n0.5,0.5,0.5,0.2,9").warnings).toEqual([expect.stringContaining('"densty"')]);
  });

  it.each<[string, string, RegExp, string?]>([
    ["no header", "0.5,0.5,0.5,0.1", /bed.csv, line 1: no header/],
    ["no rows", "x,y,z,diameter\n", /no rows/],
    ["no z", "x,y,diameter\n0.5,0.5,0.1", /needs a z column/],
    ["no diameter", "x,y,z\n0.5,0.5,0.5", /line 2 has no diameter/],
    ["no density", PLAIN, /line 2: free motion needs a density/, ""],
    ["a repeated column", "x,y,z,X\n1,1,1,1", /x appears twice/],
    ["radius and diameter", "x,y,z,radius,diameter\n1,1,1,1,1", /both diameter and radius/],
    ["mixed units", "x (m),y (m),z (m),diameter (mm)\n1,1,1,1", /different units \(m, mm\)/],
    ["mixed units in a row", "x,y,z,diameter\nm,m,m,mm\n1,1,1,1", /line 2: .*different units \(m, mm\)/],
    ["mixed units in names", "x_m,y_m,z_m,diameter_mm\n1,1,1,1", /different units \(m, mm\)/],
    ["mixed speeds", "x,y,z,vx [m/s],vy [cm/s]\n1,1,1,1,1", /velocities are in different units/],
    ["a speed in other lengths", "x [mm],y,z,vx [m/s]\n1,1,1,1", /different units \(mm, m\/s\)/],
    ["a density in other lengths", "x [m],y,z,density [g/cm^3]\n1,1,1,1", /different units \(m, g\/cm\^3\)/],
    ["spin in degrees", "x,y,z,wz (deg/s)\n1,1,1,1", /radians/],
    ["a first row that is not units", "x,y,z,diameter\nNaN,NaN,NaN,NaN\n1,1,1,1", /line 2: x is "NaN"/],
    ["a second header in another order", `${PLAIN}x,z,y,diameter\n0.1,0.2,0.3,0.1`, /line 4: this header differs/],
    ["too many rows", `x,y,z\n${"1,1,?\n".repeat(2_000_001)}`, /line 2000002: over the limit/],
    ["text for a number", `${PLAIN}\n# note\n0.1,abc,0.1,0.1`, /line 6: y is "abc"/],
    ["a spreadsheet error", `${PLAIN}#N/A,0.1,0.1,0.1`, /line 4: x is "#N\/A"/],
    ["a blank coordinate", `${PLAIN}0.1,,0.1,0.1`, /line 4: y is blank/],
    ["a negative size", `${PLAIN}0.1,0.1,0.1,-1`, /line 4: diameter is -1/],
    ["a short row", `${PLAIN}0.1,0.1`, /line 4: the row has 2 fields/],
    ["bare decimal commas", "x,y,z,diameter\n0,5,0,5,0,5,0,1", /8 fields.*decimals with a point/],
    ["an open quote", `${PLAIN}"0.1,0.1`, /Check the quotes/],
    ["a doubtful comma", "x;y;z;diameter;density\n1;1;1;1;2,500", /line 2: "2,500" is ambiguous/],
    ["mixed marks", "x;y;z;diameter;density\n0,5;0,5;0,5;0,1;2.500", /line 2: "2.500" is ambiguous/],
    ["an overlap", `${PLAIN}0.5,0.5,0.6,0.1`, /particle 2 \(.*line 4\).*overlaps particle 1 \(.*line 3\)/],
    ["moving fixed rows", "x,y,z,diameter,vx\n0.5,0.5,0.5,0.1,1", /line 2: a fixed particle/, "motion: fixed"],
  ])("is refused for %s", async (_fault, table, message, keys) => {
    expect(await refusalOf(() => load(table, keys))).toMatch(message);
  });

  it("may have only zeros for z in 2D", async () => {
    expect(load("x,y,z,diameter\n0.5,0.5,0,0.1", "density: 2", PLANAR).case.particles).toHaveLength(1);
    expect(await refusalOf(() => load(PLAIN, "density: 2", PLANAR))).toMatch(/z is 0.75, but the case is 2D/);
  });
});
