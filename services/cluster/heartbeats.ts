// How workers and coordinators find each other. Both sides broadcast their whole state on every beat, so no message
// needs to arrive, and either side may start first. Later versions must keep these fields: they carry the refusal.
import { z } from "zod";

export const BEAT_MILLISECONDS = 500;

/** Silence is counted in a process's own beats, so one that was itself held up does not blame the others. */
export const SILENT_BEATS = 10;

const name = z.string().regex(/^[\w-]{1,128}$/);

export const heartbeatSchema = z.object({
  worker: name,
  version: z.string().max(64),
  threads: z.int().min(1).max(4096),
  /** Its machine's memory. */
  bytes: z.number(),
  /** The run that it serves. */
  run: name.nullable(),
  /** It has been told to end, and waits for its blocks to be taken over. */
  leaving: z.boolean(),
  /** Rises while it computes or gets messages. */
  activity: z.number(),
  /** Why it ends, in its last beat, if that is not its own wish. */
  failure: z.string().optional(),
});
export type Heartbeat = z.infer<typeof heartbeatSchema>;

export const leaseSchema = z.object({
  run: name,
  version: z.string().max(64),
  /** The workers that are to serve the run. Any other that serves it is released. */
  claims: z.array(name),
  /**
   * Exactly the claimed workers serve the run, so none is listed and none released. A list for every worker on every
   * beat would grow as the square of their number.
   */
  settled: z.boolean().optional(),
  /** It cannot go on for want of workers, so runs that have some leave the free ones alone. */
  waiting: z.boolean(),
});
export type Lease = z.infer<typeof leaseSchema>;

export function threadSubjects(worker: string, threads: number): string[] {
  return Array.from({ length: threads }, (_, thread) => `worker.${worker}.${thread}`);
}
