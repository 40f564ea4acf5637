import type { Departure } from "../../src/bodies/departures.js";
import { Body } from "../../src/bodies/state.js";
import type { Case } from "../../src/case/case.js";
import type { RunFolder } from "../../src/output/run-folder.js";
import { SeriesFile } from "../../src/output/series.js";
import type { Clock } from "../coordinator/clock.js";
import type { Measurement } from "./measurement.js";

const COLUMNS = {
  flow: "step,time,dt,cfl,max_divergence,kinetic_energy,mean_u,mean_v,mean_w",
  particles: "step,time,id,x,y,z,vx,vy,vz,wx,wy,wz,qw,qx,qy,qz,fx,fy,fz,tx,ty,tz,diameter",
  probes: "step,time,id,x,y,z,u,v,w,p",
  events: "step,time,event,id,face",
};

/** The run's CSV files. */
export class Series {
  private readonly files: Record<keyof typeof COLUMNS, SeriesFile>;

  constructor(
    folder: RunFolder,
    private readonly definition: Case,
  ) {
    const open = (name: keyof typeof COLUMNS): SeriesFile =>
      new SeriesFile(folder, `${name}.csv`, COLUMNS[name].split(","));
    this.files = { flow: open("flow"), particles: open("particles"), probes: open("probes"), events: open("events") };
  }

  /** Drops what was written after this step, and the step's own rows unless they are to stay. */
  cutBack(step: number, keepsStep: boolean): void {
    const { events, ...sampled } = this.files;
    events.cutFrom(step + 1);
    for (const file of Object.values(sampled)) file.cutFrom(keepsStep ? step + 1 : step);
  }

  write({ step, time, dt, cfl }: Clock, flow: Measurement, records: Float64Array): void {
    const { probes } = this.definition.output;
    this.files.particles.append(particleRows(step, time, records));
    this.files.probes.append(probes.map((point, id) => [step, time, id, ...point, ...flow.probes[id]]));
    this.files.flow.append([[step, time, dt, cfl, flow.largestDivergence, flow.kineticEnergy, ...flow.meanVelocity]]);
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
