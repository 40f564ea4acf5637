import type { Domain } from "../../grid/domain.js";
import type { RunFolder } from "../folder/run-folder.js";
import { FIELD_FILES, PARTICLE_FILES, SHAPE_FILES } from "../folder/step-files.js";
import { Collection } from "./collection.js";
import { cellsFile, type FieldArray, imageDataFile, type ParticleArray, type PolygonData } from "./vtk-format.js";

/** The run's fields and particles as ParaView time series. Arrays must not change until their write has settled. */
export class Snapshots {
  private readonly fields: Collection;
  private readonly particles: Collection;
  private readonly shapes: Collection;

  constructor(
    folder: RunFolder,
    private readonly domain: Domain,
  ) {
    this.fields = new Collection(folder, FIELD_FILES);
    this.particles = new Collection(folder, PARTICLE_FILES);
    this.shapes = new Collection(folder, SHAPE_FILES);
  }

  /** Removes the snapshots of this step and later ones. */
  cutFrom(step: number): void {
    this.fields.cutFrom(step);
    this.particles.cutFrom(step);
    this.shapes.cutFrom(step);
  }

  /** Reads each array to its end before starting on the next. */
  async writeFields(step: number, time: number, arrays: FieldArray[]): Promise<void> {
    await this.fields.add(step, time, imageDataFile(this.domain, time, arrays));
  }

  /** One vertex per particle. Positions have three components in 2D too. */
  async writeParticles(
    step: number,
    time: number,
    positions: Float64Array,
    ids: Int32Array,
    arrays: ParticleArray[],
  ): Promise<void> {
    const vertices: PolygonData = {
      positions,
      connectivity: ids.map((_, index) => index),
      offsets: ids.map((_, index) => index + 1),
      pointArrays: [{ name: "id", components: 1, values: ids }, ...arrays],
      cellArrays: [],
    };
    await this.particles.add(step, time, cellsFile("Verts", time, vertices));
  }

  async writeShapes(step: number, time: number, surfaces: PolygonData): Promise<void> {
    await this.shapes.add(step, time, cellsFile("Polys", time, surfaces));
  }
}
