import { unwatched } from "../unwatched.js";

/** The recorder asks a block for about this many values at a time. */
export const CHUNK_LENGTH = 2 ** 19;
/** It has about this many on their way, which is all the back-pressure that the blocks need. */
export const AHEAD_LENGTH = 8 * CHUNK_LENGTH;

/** Work that holds `length` values from its start until its result has been used. */
export interface Task<Result> {
  length: number;
  run(): Promise<Result>;
}

/** Gives the tasks' results in order, while later tasks run: always one, and more as far as AHEAD_LENGTH allows. */
export async function* runAhead<Result>(tasks: readonly Task<Result>[]): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  let [next, held] = [0, 0];
  for (const { length } of tasks) {
    for (; next < tasks.length && (started.length < 2 || held + tasks[next].length <= AHEAD_LENGTH); next++) {
      held += tasks[next].length;
      started.push(unwatched(tasks[next].run()));
    }
    yield started.shift() as Promise<Result>;
    held -= length;
  }
}
