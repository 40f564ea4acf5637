import { assign, fromPromise, setup } from "xstate";

/** The work behind the machine's states. */
export interface Operations {
  /** Waits for workers. */
  gather(isCancelled: () => boolean): Promise<void>;
  /** Places the actors of a new epoch, and waits until each is ready. */
  join(): Promise<void>;
  /** Loads the newest checkpoint, or sets the initial state, and cuts the output back to it. */
  start(): Promise<void>;
  /** Takes one step: three stages on every block and the registry. */
  step(): Promise<void>;
  record(): Promise<void>;
  checkpoint(): Promise<void>;
  /** Answers one request of the control API. */
  answer(): Promise<void>;
  /** Writes a checkpoint and ends the epoch, so that other workers can go on from this very step. */
  handOver(): Promise<void>;
  /** Ends the epoch after a failure, and throws if the run cannot or should not go on. */
  fence(error: unknown): Promise<void>;
  /** The last checkpoint, output and hash. */
  finish(): Promise<void>;
  /** False if the gathering was cancelled. */
  readonly hasWorkers: boolean;
  /** A loss that no state has met yet. */
  readonly loss: unknown;
  readonly hasEnded: boolean;
  readonly owesOutput: boolean;
  readonly owesCheckpoint: boolean;
  readonly owesAnswer: boolean;
  readonly owesHandOver: boolean;
}

interface Context {
  operations: Operations;
  pauseRequested: boolean;
  /** Read while gathering, so it is a box that outlives each copy of the context. */
  stop: { requested: boolean };
  error?: unknown;
}

const blueprint = setup({
  types: { context: {} as Context, input: {} as Operations, events: {} as { type: "stop" | "pause" | "resume" } },
  actors: { perform: fromPromise<void, () => Promise<void>>(({ input }) => input()) },
  delays: { pauseCheck: 50 },
});

/** A state that performs a task and goes on to `next`, or with its error to `otherwise`. */
function performing(
  task: (operations: Operations, context: Context) => Promise<void>,
  next: string,
  otherwise = "fencing",
) {
  return blueprint.createStateConfig({
    invoke: {
      src: "perform",
      input:
        ({ context }) =>
        () =>
          task(context.operations, context),
      onDone: next,
      onError: { target: otherwise, actions: assign({ error: ({ event }) => event.error }) },
    },
  });
}

/** The life of a run. Requests take effect between steps, where all actors agree on the state. */
export const coordinatorMachine = blueprint.createMachine({
  id: "coordinator",
  context: ({ input }) => ({ operations: input, pauseRequested: false, stop: { requested: false } }),
  on: {
    stop: { actions: ({ context }) => Object.assign(context.stop, { requested: true }) },
    pause: { actions: assign({ pauseRequested: true }) },
    resume: { actions: assign({ pauseRequested: false }) },
  },
  initial: "gathering",
  states: {
    gathering: performing((run, { stop }) => run.gather(() => stop.requested), "gathered", "failed"),
    gathered: {
      always: [{ guard: ({ context }) => !context.operations.hasWorkers, target: "finished" }, { target: "joining" }],
    },
    joining: performing((run) => run.join(), "starting"),
    starting: performing((run) => run.start(), "betweenSteps"),
    betweenSteps: {
      always: [
        {
          guard: ({ context }) => context.operations.loss !== undefined,
          target: "fencing",
          actions: assign({ error: ({ context }) => context.operations.loss }),
        },
        { guard: ({ context }) => context.operations.owesOutput, target: "recording" },
        { guard: ({ context }) => context.operations.owesAnswer, target: "answering" },
        { guard: ({ context }) => context.operations.hasEnded || context.stop.requested, target: "finishing" },
        { guard: ({ context }) => context.operations.owesHandOver, target: "handingOver" },
        { guard: ({ context }) => context.operations.owesCheckpoint, target: "checkpointing" },
        { guard: ({ context }) => context.pauseRequested, target: "paused" },
        { target: "stepping" },
      ],
    },
    stepping: performing((run) => run.step(), "betweenSteps"),
    recording: performing((run) => run.record(), "betweenSteps"),
    answering: performing((run) => run.answer(), "betweenSteps"),
    checkpointing: performing((run) => run.checkpoint(), "betweenSteps"),
    paused: { after: { pauseCheck: "betweenSteps" } },
    handingOver: performing((run) => run.handOver(), "gathering"),
    fencing: performing((run, { error }) => run.fence(error), "gathering", "failed"),
    finishing: performing((run) => run.finish(), "finished"),
    finished: { type: "final" },
    failed: { type: "final" },
  },
});
