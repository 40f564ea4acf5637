import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { shapes2d, shapes3d } from "../report/shaped-cases.js";
import { MARKUP, tinyVortex } from "../report/support.js";
import { channel3d, stream2d } from "../support/cases.js";
import { launch } from "../support/cli.js";
import { expectWithin, simulate } from "../support/simulate.js";

/** Debian's python3-vtk9 installs for the system's Python only. */
async function readWithVtk(out) {
  const { status, stdout, stderr } = await launch("/usr/bin/python3", [
    packagePath("test", "system", "vtk-reader.py"),
    out,
  ]).ended;
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const found = JSON.parse(stdout);
  for (const kind of ["fields", "particles"]) {
    expect(found[kind]).toHaveLength(readdirSync(join(out, kind)).length);
    for (const { time, TimeValue } of found[kind]) expect(TimeValue).toEqual([[time]]);
  }
  return found;
}

const near = (values) => values.map((value) => expect.closeTo(value, 9));

test.each([
  [
    "3D",
    channel3d,
    [2, 2, 3],
    [
      [0.05, 0.05, 0.05],
      [1.25, 0.95, 1.85],
      [2.35, 1.05, 2.65],
    ],
  ],
  [
    "2D",
    stream2d,
    [3, 2],
    [
      [0.05, 0.05],
      [1.55, 1.45],
      [4.45, 3.05],
    ],
  ],
])("VTK finds the values of the CSV files in a %s run from several blocks", async (_, document, blocks, probes) => {
  const output = { series: { everySteps: 20 }, fields: { everySteps: 20 }, probes };
  const { out, table, definition } = await simulate({ ...document, name: MARKUP, output }, { blocks });
  const { fields, particles } = await readWithVtk(out);
  const rowsAt = (name, time, columns) => {
    const values = table(name);
    return values.time.flatMap((other, row) =>
      other === time ? [columns.split(" ").map((column) => values[column][row])] : [],
    );
  };
  expect(fields.map(({ time }) => time)).toEqual(table("flow").time);
  for (const { time, centres, velocity, pressure } of fields) {
    // The probes are at cell centres, where they need no interpolation of their own.
    const cells = probes.map((point) =>
      centres.findIndex((centre) => point.every((at, axis) => Math.abs(at - centre[axis]) < 1e-9)),
    );
    expect(cells.map((cell) => [...velocity[cell], ...pressure[cell]])).toEqual(
      rowsAt("probes", time, "u v w p").map(near),
    );
  }
  for (const found of particles) {
    const columns = {
      id: "id",
      centres: "x y z",
      diameter: "diameter",
      velocity: "vx vy vz",
      angular_velocity: "wx wy wz",
      orientation: "qw qx qy qz",
    };
    for (const [name, names] of Object.entries(columns))
      expect(found[name], name).toEqual(rowsAt("particles", found.time, names));
  }
  const { dimension, spacing } = definition.domain;
  const volume = definition.particles.reduce(
    (sum, { diameter }) => sum + (Math.PI * diameter ** dimension) / (2 * dimension),
    0,
  );
  expectWithin(fields[0].solid_fraction.reduce((sum, [value]) => sum + value, 0) * spacing ** dimension, volume, 0.03);
});

test("VTK reads a run without particles, with its origin", async () => {
  const domain = { ...tinyVortex.domain, origin: [-3, 2] };
  const { out } = await simulate({ ...tinyVortex, domain, time: { steps: 0 } });
  const { fields, particles } = await readWithVtk(out);
  const [{ centres, velocity }] = fields;
  expect(centres[0]).toEqual([-2.9375, 2.0625, 0]);
  expect(velocity).toEqual(centres.map(([, y]) => near([Math.sin(2 * Math.PI * y), 0, 0])));
  expect(particles[0].centres).toEqual([]);
});

test.each([
  [
    "3D",
    shapes3d,
    [4, 3, 1, 0],
    [2 * Math.PI * 1.4 * 4, 2 * (1.2 * 0.8 + 1.2 * 0.6 + 0.8 * 0.6), 3 * Math.PI * 0.8 ** 2, Math.PI * 0.6 ** 2],
  ],
  ["2D", shapes2d, [3, 2, 3, 0], [4 * 0.4, Math.PI * 0.7 * 0.25, 1 * 0.7, Math.PI * 0.3 ** 2]],
])("VTK finds the surfaces of the shapes in a %s run, cut off at the box", async (_, document, codes, areas) => {
  const { out } = await simulate(document, { set: ["time.steps=0"] });
  const { particles, shapes } = await readWithVtk(out);
  expect(particles[0].shape.flat()).toEqual(codes);
  const [{ id, container, Area }] = shapes;
  for (const [body, area] of areas.entries())
    expectWithin(
      Area.reduce((sum, [part], cell) => sum + (id[cell][0] === body ? part : 0), 0),
      area,
      0.01,
    );
  expect(container.flat()).toEqual(id.map(([body]) => Number(body === 0)));
});
