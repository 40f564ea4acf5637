import type { Case } from "../../src/case/case.js";
import { FACE_NAMES } from "../../src/grid/domain.js";
import type { SERIES } from "../../src/output/folder/run-contents.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import { SeriesFile } from "../../src/output/series/series-file.js";
import { Body } from "../../src/physics/bodies/state.js";
import { type ContactTotals, Tally } from "../../src/physics/contact/contact-state.js";
import type { Departure } from "../../src/physics/dynamics/departures.js";
import { solidFaces } from "../../src/physics/flow/settings.js";
import { type solidProfile, velocityStatistics } from "../../src/physics/measures/statistics.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import type { Actors } from "../actors.js";
import type { Measurement } from "./measurement.js";

type Name = (typeof SERIES)[number];

/** The run's CSV files. */
export class Series {
  private readonly files: Record<Name, SeriesFile>;
  /** In profiles.csv the particles' velocity follows this many values, the first model's. */
  private readonly leading: number;

  constructor(
    folder: RunFolder,
    private readonly definition: Case,
    actors: Actors,
  ) {
    const points = actors.columnsOf("points");
    this.leading = actors.models[0].output.points.length;
    const open = (name: Name, own: string, ofModels: string[] = []): SeriesFile =>
      new SeriesFile(folder, `${name}.csv`, ["step", "time", ...own.split(","), ...ofModels]);
    this.files = {
      flow: open("flow", "dt,cfl", actors.columnsOf("totals")),
      particles: open("particles", "id,x,y,z,vx,vy,vz,wx,wy,wz,qw,qx,qy,qz,fx,fy,fz,tx,ty,tz,diameter"),
      probes: open("probes", "id,x,y,z", points),
      suspension: open(
        "suspension",
        "free_particles,mean_vx,mean_vy,mean_vz,rms_vx,rms_vy,rms_vz,contacts,max_overlap,peak_overlap",
      ),
      walls: open("walls", "face,contact_fx,contact_fy,contact_fz,fluid_fx,fluid_fy,fluid_fz"),
      profiles: open("profiles", "position,solid_fraction", points.toSpliced(this.leading, 0, "vx", "vy", "vz")),
      events: open("events", "event,id,face"),
    };
  }

  /** Drops what was written after this step, and the step's own rows unless they are to stay. */
  cutBack(step: number, keeps: { series: boolean; profiles: boolean }): void {
    const { events, profiles, ...sampled } = this.files;
    events.cutFrom(step + 1);
    profiles.cutFrom(keeps.profiles ? step + 1 : step);
    for (const file of Object.values(sampled)) file.cutFrom(keeps.series ? step + 1 : step);
  }

  write({ clock, records, totals, probes, faceForces }: Measurement, { tally, filmForces }: ContactTotals): void {
    const { files, definition } = this;
    const { step, time, dt, cfl } = clock;
    const { count, mean, rms } = velocityStatistics(records, definition.particles);
    const contact = [tally[Tally.contacts], tally[Tally.overlap], tally[Tally.peakOverlap]];
    const pushOn = (face: number): Float64Array => tally.subarray(Tally.wallForces + 3 * face).subarray(0, 3);
    const fluidOn = (face: number): number[] =>
      faceForces[face].map((force, axis) => force + filmForces[3 * face + axis]);
    const faces = solidFaces(definition.flow, definition.domain.dimension);
    files.particles.append(particleRows(step, time, records));
    files.probes.append(definition.output.probes.map((point, id) => [step, time, id, ...point, ...probes[id]]));
    files.suspension.append([[step, time, count, ...mean, ...rms, ...contact]]);
    files.walls.append(faces.map((face) => [step, time, FACE_NAMES[face], ...pushOn(face), ...fluidOn(face)]));
    files.flow.append([[step, time, dt, cfl, ...totals.values()]]);
  }

  writeProfile({ step, time }: Clock, axis: number, means: number[][], solid: ReturnType<typeof solidProfile>): void {
    const { origin, spacing } = this.definition.domain;
    const rows = solid.map(({ fraction, velocity }, layer) => {
      const position = origin[axis] + (layer + 0.5) * spacing;
      return [step, time, position, fraction, ...means[layer].toSpliced(this.leading, 0, ...velocity)];
    });
    this.files.profiles.append(rows);
  }

  writeDepartures({ step, time }: Clock, departures: readonly Departure[]): void {
    this.files.events.append(departures.map(({ id, face }) => [step, time, "left", id, face]));
  }

  sync(): void {
    for (const file of Object.values(this.files)) file.sync();
  }

  close(): void {
    for (const file of Object.values(this.files)) file.close();
  }
}

function* particleRows(step: number, time: number, records: Float64Array): Generator<number[]> {
  for (let at = 0; at < records.length; at += Body.length) {
    if (records[at + Body.present] !== 1) continue;
    const row = [step, time, at / Body.length];
    for (let axis = 0; axis < 3; axis++) row.push(records[at + Body.position + axis]);
    // Velocity, spin, orientation and load follow one another, as the columns do.
    for (let index = Body.velocity; index < Body.load + 6; index++) row.push(records[at + index]);
    row.push(2 * records[at + Body.radius]);
    yield row;
  }
}
