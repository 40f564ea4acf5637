import { intersect, withRange } from "../../src/grid/box.js";
import { chooseContent, type Scene } from "../../src/output/frames/frame-content.js";
import { encodeFrame, type Frame } from "../../src/output/frames/frame-encoding.js";
import type { Plane } from "../../src/output/frames/frame-format.js";
import { pixelsOf } from "../../src/output/frames/pixels.js";
import type { Actors } from "../actors.js";
import type { Measurement } from "./measurement.js";

async function readSlice(
  actors: Actors,
  plane: Plane,
  measurement: Measurement,
): Promise<Record<string, Float64Array>> {
  const { layout, models } = actors;
  const layer = withRange(layout.wholeBox(), plane.normal, plane.layer, 1);
  const fields: Record<string, Float64Array> = {};
  for (const { model, name } of models.flatMap(({ output }, model) => output.slices.map((name) => ({ model, name })))) {
    const parts = await actors.askBlocks(async (block, index) => {
      const box = intersect(layer, layout.boxOf(index));
      return box && { ...pixelsOf(plane, box), shares: await block.call("readPixels", { model, name, box, plane }) };
    });
    const field = new Float64Array(plane.width * plane.height);
    for (const { left, bottom, width, height, shares } of parts.filter((part) => part !== undefined)) {
      for (let row = bottom, from = 0; row < bottom + height; row++) {
        for (let column = left; column < left + width; column++) field[row * plane.width + column] += shares[from++];
      }
    }
    fields[name] = measurement.convert(name, field);
  }
  return fields;
}

/** A slice of the fields and the particles of one step, for the report. */
export async function takeFrame(actors: Actors, middle: Plane, measurement: Measurement, scene: Scene): Promise<Frame> {
  const { step, time } = measurement.clock;
  const { plane, ...shown } = chooseContent(middle, measurement.records, scene);
  const slice = { plane, fields: await readSlice(actors, plane, measurement) };
  return encodeFrame({ step, time, box: scene.domain, slice, ...shown });
}
