import { FACE_NAMES, perAxis, type Triple } from "../../src/grid/domain.js";
import { cellOf } from "../../src/grid/interpolation.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import type { Actors } from "../actors.js";

/** The bodies, and the models over the whole box, at one step. */
export interface Measurement {
  clock: Clock;
  /** The registry's, of all bodies. */
  records: Float64Array;
  /** By column. */
  totals: Map<string, number>;
  /** The values of all models at each probe. */
  probes: number[][];
  /** The force on each of the six faces. */
  faceForces: Triple[];
  /** Turns the values of an output, as the grid holds them, into those that are written. It works in place. */
  convert(name: string, values: Float64Array): Float64Array;
  /** The same for the values of all models at a point. */
  convertPoint(values: number[]): number[];
}

export async function measure(actors: Actors, clock: Clock, probes: readonly Triple[]): Promise<Measurement> {
  const { layout, models } = actors;
  const owners = probes.map((point) => {
    const cell = cellOf(layout.domain, point);
    return layout.blockAt(perAxis((axis) => layout.coordinateOfCell(axis, cell[axis])));
  });
  const owned = probes.map((point, id) => ({ block: owners[id], point }));
  const [parts, records] = await Promise.all([
    actors.blocks[0].call("measure", owned),
    actors.registry.call("readRecords"),
  ]);
  const totals = models.map((model, index) => model.total(parts.map(({ sums }) => sums[index])));
  const values = totals.flatMap((each) => each.values);
  const columns = actors.columnsOf("totals");
  if (values.length !== columns.length) throw new RangeError(`The models gave ${values.length} totals for ${columns}.`);
  const conversions = new Map(totals.flatMap((each) => Object.entries(each.conversions ?? {})));
  const points = actors.columnsOf("points");
  const convertPoint = (found: number[]): number[] =>
    found.map((value, column) => conversions.get(points[column])?.(value) ?? value);
  const forces = totals.flatMap(({ faceForces }) => (faceForces ? [faceForces] : []));
  return {
    clock,
    records,
    totals: new Map(columns.map((name, column) => [name, values[column]])),
    probes: owners.map((owner) => convertPoint(parts[owner].probes.shift() as number[])),
    faceForces: FACE_NAMES.map((_, face) => perAxis((axis) => forces.reduce((sum, each) => sum + each[face][axis], 0))),
    convert(name, found) {
      const conversion = conversions.get(name);
      for (let index = 0; conversion && index < found.length; index++) found[index] = conversion(found[index]);
      return found;
    },
    convertPoint,
  };
}
