// A whole further model, for a periodic 2D box: a dye c that is carried and diffuses, and lifts the fluid outside bodies by β c.
// Sensors at fixed points add up ∫ c dt, which is state that is not on the grid.
import { intersect } from "../../src/grid/box.js";
import { Field, pack } from "../../src/grid/field.js";
import { Halos } from "../../src/grid/halos.js";
import { cellOf, interpolate } from "../../src/grid/interpolation.js";

export function dyeModel({ domain, dye }) {
  if (!dye) return [];
  const name = dye.name ?? "c";
  return {
    name: "the dye",
    fieldCount: 4,
    step: { longest: (2.5 * domain.spacing ** 2) / (8 * dye.diffusivity), acceleration: dye.lift },
    stored: { fields: [{ name }], lists: [{ name: "sensors", width: 3 }] },
    output: { snapshots: { [name]: 1 }, slices: [name], points: [name], totals: ["dose"] },
    onBlock: (tools) => dyeOnBlock(tools, dye),
    total: (doses) => ({ values: [doses.reduce((sum, dose) => sum + dose)] }),
  };
}

function dyeOnBlock({ block, flow, fractions }, { initial, diffusivity, lift, sensors: points }) {
  const { heap, box, domain } = block;
  const h = domain.spacing;
  const [c, before, rate, solid] = [0, 1, 2, 3].map(() => Field.withGhosts(heap, box, 2));
  const [u, v] = block.velocity;
  const halos = new Halos(block, "dye", [c, before, solid], () => {});
  const cells = [];
  for (let y = 0; y < box.size[1]; y++)
    for (let x = 0; x < box.size[0]; x++) cells.push([box.start[0] + x, box.start[1] + y]);
  const at = (field, x, y) => heap.numbers[field.addressOf([x, y, 0]) / 8];
  const set = (field, valueAt) => {
    for (const [x, y] of cells) heap.numbers[field.addressOf([x, y, 0]) / 8] = valueAt(x, y);
  };
  const isOwn = ([x, y]) => intersect(box, { start: cellOf(domain, [x, y, 0]), size: [1, 1, 1] });
  let sensors = [];

  /** The flux from a cell to the next along x or y. */
  const flux = (velocity, x, y, right, up) => {
    const [here, next] = [at(before, x, y), at(before, x + right, y + up)];
    return (at(velocity, x, y) * (here + next)) / 2 - (diffusivity * (next - here)) / h;
  };
  const rateAt = (x, y) =>
    (flux(u, x - 1, y, 1, 0) - flux(u, x, y, 1, 0) + flux(v, x, y - 1, 0, 1) - flux(v, x, y, 0, 1)) / h;
  const meanAt = (x, y) => ((1 - at(solid, x, y)) * (at(c, x, y) + at(before, x, y))) / 2;
  if (lift)
    flow.forces.push(({ duration }) =>
      set(v, (x, y) => at(v, x, y) + (duration * lift * (meanAt(x, y) + meanAt(x, y + 1))) / 2),
    );

  return {
    fields: [c],
    lists: [
      {
        save: () => Float64Array.from(sensors.flat()),
        load(records) {
          for (let first = 0; first < records.length; first += 3) sensors.push([...records.subarray(first, first + 3)]);
          sensors = sensors.filter(isOwn);
        },
      },
    ],
    async initialise() {
      set(c, (x) => initial * Math.sin(2 * Math.PI * (x + 0.5) * h));
      sensors = points.filter(isOwn).map((point) => [...point, 0]);
      await halos.update();
    },
    resume: () => halos.update(),
    async stage({ index, gamma, zeta, duration, startTime }) {
      if (index === 0) fractions.draw(solid, startTime);
      set(before, (x, y) => at(c, x, y));
      await halos.update();
      set(c, (x, y) => at(c, x, y) + gamma * rateAt(x, y) + (index > 0 ? zeta * at(rate, x, y) : 0));
      set(rate, rateAt);
      await halos.update();
      for (const sensor of sensors)
        sensor[2] += (duration * (interpolate(block, before, sensor) + interpolate(block, c, sensor))) / 2;
    },
    speed: () => 0 * c.window().sums()[1],
    sum: () => sensors.reduce((sum, [, , dose]) => sum + dose, 0),
    readCells: (request) => pack([c.window(request.box)]),
    probe: (point) => [interpolate(block, c, point)],
    sumLayers(axis, drawn) {
      const layers = Array.from({ length: box.size[axis] }, () => [0, 0]);
      for (const cell of cells) {
        const layer = layers[cell[axis] - box.start[axis]];
        layer[0] += 1 - at(drawn, ...cell);
        layer[1] += (1 - at(drawn, ...cell)) * at(c, ...cell);
      }
      return layers;
    },
  };
}
