import type { RunShapes } from "../../src/geometry/surfaces/drawn-shapes.js";
import { shapeArrays, surfaceData } from "../../src/output/vtk/shape-arrays.js";
import type { Snapshots } from "../../src/output/vtk/snapshots.js";
import { Body, presentIn } from "../../src/physics/bodies/state.js";
import { placedBodies } from "../../src/physics/measures/placed-bodies.js";
import type { Actors } from "../actors.js";
import { assemble, type Chunk, chunksOf, inTurns } from "./chunks.js";
import type { Measurement } from "./measurement.js";
import { runAhead } from "./run-ahead.js";

/** Writes the fields and the particles of one step for ParaView. */
export async function writeSnapshot(
  snapshots: Snapshots,
  actors: Actors,
  measurement: Measurement,
  shapes?: RunShapes,
): Promise<void> {
  const { clock, records, convert } = measurement;
  const { step, time } = clock;
  const arrays = actors.models.flatMap(({ output }, model) =>
    Object.entries(output.snapshots).map(([name, components]) => {
      const read = async (chunk: Chunk): Promise<{ offset: number; values: Float64Array }> => {
        const parts = chunk.parts.map(({ block, box }) => actors.blocks[block].call("readCells", { model, name, box }));
        return { offset: chunk.offset, values: convert(name, assemble(chunk, await Promise.all(parts))) };
      };
      // Each chunk has its known place in the file, so the layers can take turns, and work at the same time.
      const chunks = inTurns(chunksOf(actors.layout, (cells) => cells, components));
      const tasks = chunks.map((chunk) => ({ length: chunk.length, run: () => read(chunk) }));
      return { name, components, chunks: runAhead(tasks) };
    }),
  );
  await snapshots.writeFields(step, time, arrays);

  const ids = Int32Array.from(presentIn(records));
  const column = (offset: number, components: number): { components: number; values: Float64Array } => ({
    components,
    values: Float64Array.from(
      { length: components * ids.length },
      (_, index) => records[ids[Math.floor(index / components)] * Body.length + offset + (index % components)],
    ),
  });
  const { domain } = actors.layout;
  const bodies = shapes && placedBodies(shapes, records);
  await snapshots.writeParticles(step, time, column(Body.position, 3).values, ids, [
    { name: "diameter", components: 1, values: column(Body.radius, 1).values.map((radius) => 2 * radius) },
    { name: "velocity", ...column(Body.velocity, 3) },
    { name: "angular_velocity", ...column(Body.spin, 3) },
    { name: "orientation", ...column(Body.orientation, 4) },
    ...(bodies ? shapeArrays(bodies, domain.dimension) : []),
  ]);
  if (bodies) await snapshots.writeShapes(step, time, surfaceData(bodies, time, domain));
}
