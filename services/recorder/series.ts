import type { Case } from "../../src/case/case.js";
import { FACE_NAMES } from "../../src/grid/domain.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import { SeriesFile } from "../../src/output/series/series-file.js";
import { Body } from "../../src/physics/bodies/state.js";
import { Tally } from "../../src/physics/contact/contacts.js";
import type { Departure } from "../../src/physics/dynamics/departures.js";
import { solidFaces } from "../../src/physics/flow/settings.js";
import { velocityStatistics } from "../../src/physics/measures/statistics.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import type { Registry } from "../registry/registry.js";
import type { Measurement } from "./measurement.js";

const COLUMNS = {
  flow: "step,time,dt,cfl,max_divergence,kinetic_energy,mean_u,mean_v,mean_w",
  particles: "step,time,id,x,y,z,vx,vy,vz,wx,wy,wz,qw,qx,qy,qz,fx,fy,fz,tx,ty,tz,diameter",
  probes: "step,time,id,x,y,z,u,v,w,p",
  suspension: "step,time,free_particles,mean_vx,mean_vy,mean_vz,rms_vx,rms_vy,rms_vz,contacts,max_overlap,peak_overlap",
  walls: "step,time,face,contact_fx,contact_fy,contact_fz,fluid_fx,fluid_fy,fluid_fz",
  profiles: "step,time,position,solid_fraction,u,v,w,p,vx,vy,vz",
  events: "step,time,event,id,face",
};

type Name = keyof typeof COLUMNS;

/** The run's CSV files. */
export class Series {
  private readonly files: Record<Name, SeriesFile>;

  constructor(
    folder: RunFolder,
    private readonly definition: Case,
  ) {
    const open = (name: Name): SeriesFile => new SeriesFile(folder, `${name}.csv`, COLUMNS[name].split(","));
    const names = Object.keys(COLUMNS) as Name[];
    this.files = Object.fromEntries(names.map((name) => [name, open(name)])) as Record<Name, SeriesFile>;
  }

  /** Drops what was written after this step, and the step's own rows unless they are to stay. */
  cutBack(step: number, keeps: { series: boolean; profiles: boolean }): void {
    const { events, profiles, ...sampled } = this.files;
    events.cutFrom(step + 1);
    profiles.cutFrom(keeps.profiles ? step + 1 : step);
    for (const file of Object.values(sampled)) file.cutFrom(keeps.series ? step + 1 : step);
  }

  write(
    { step, time, dt, cfl }: Clock,
    flow: Measurement,
    records: Float64Array,
    { tally, filmForces }: ReturnType<Registry["readTally"]>,
  ): void {
    const { files, definition } = this;
    const { count, mean, rms } = velocityStatistics(records, definition.particles);
    const contact = [tally[Tally.contacts], tally[Tally.overlap], tally[Tally.peakOverlap]];
    const pushOn = (face: number): Float64Array => tally.subarray(Tally.wallForces + 3 * face).subarray(0, 3);
    const fluidOn = (face: number): number[] =>
      flow.faceForces[face].map((force, axis) => force + filmForces[3 * face + axis]);
    const faces = solidFaces(definition.flow, definition.domain.dimension);
    files.particles.append(particleRows(step, time, records));
    files.probes.append(definition.output.probes.map((point, id) => [step, time, id, ...point, ...flow.probes[id]]));
    files.suspension.append([[step, time, count, ...mean, ...rms, ...contact]]);
    files.walls.append(faces.map((face) => [step, time, FACE_NAMES[face], ...pushOn(face), ...fluidOn(face)]));
    files.flow.append([[step, time, dt, cfl, flow.largestDivergence, flow.kineticEnergy, ...flow.meanVelocity]]);
  }

  writeProfile({ step, time }: Clock, layers: readonly number[][]): void {
    this.files.profiles.append(layers.map((layer) => [step, time, ...layer]));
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
