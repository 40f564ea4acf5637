import { compareDepartures, type Departure } from "../../src/physics/dynamics/departures.js";

/** Of one shard's step, or of several. */
export interface ShardReport {
  speed: number;
  contacts: number;
  /** The step's largest, over the smaller radius. */
  overlap: number;
  departures: Departure[];
  /** A warning, once bodies have met in a way that the method cannot hold. */
  leak?: string;
  /** The busiest shard's own work in the step, without waiting. */
  seconds: number;
}

export function joinShardReports(given: readonly (ShardReport | undefined)[]): ShardReport {
  const reports = given.filter((report) => report !== undefined);
  const largest = (key: "speed" | "overlap" | "seconds"): number =>
    Math.max(0, ...reports.map((report) => report[key]));
  return {
    speed: largest("speed"),
    contacts: reports.reduce((sum, { contacts }) => sum + contacts, 0),
    overlap: largest("overlap"),
    departures: reports.flatMap(({ departures }) => departures).sort(compareDepartures),
    leak: reports.find(({ leak }) => leak)?.leak,
    seconds: largest("seconds"),
  };
}
