import { assign, fromPromise, setup } from "xstate";

/** The work behind the machine's states. */
export interface Operations {
  /** Places the actors and waits until each is ready. */
  join(): Promise<void>;
  /** Loads the newest checkpoint, or sets the initial state. */
  start(): Promise<void>;
  /** Takes one step: three stages on every block and the registry. */
  step(): Promise<void>;
  record(): Promise<void>;
  checkpoint(): Promise<void>;
  /** The last checkpoint, output and hash. */
  finish(): Promise<void>;
  readonly hasEnded: boolean;
  readonly owesOutput: boolean;
  readonly owesCheckpoint: boolean;
}

type Task = "join" | "start" | "step" | "record" | "checkpoint" | "finish";

interface Context {
  operations: Operations;
  stopRequested: boolean;
  error?: unknown;
}

const blueprint = setup({
  types: { context: {} as Context, input: {} as Operations, events: {} as { type: "stop" } },
  actors: {
    perform: fromPromise<void, { operations: Operations; task: Task }>(({ input }) => input.operations[input.task]()),
  },
});

/** A state that performs a task and goes on to `next`, or fails with its error. */
function performing(task: Task, next: string) {
  return blueprint.createStateConfig({
    invoke: {
      src: "perform",
      input: ({ context }) => ({ operations: context.operations, task }),
      onDone: next,
      onError: { target: "failed", actions: assign({ error: ({ event }) => event.error }) },
    },
  });
}

/** The life of a run. Requests take effect between steps, where all actors agree on the state. */
export const coordinatorMachine = blueprint.createMachine({
  id: "coordinator",
  context: ({ input }) => ({ operations: input, stopRequested: false }),
  on: { stop: { actions: assign({ stopRequested: true }) } },
  initial: "joining",
  states: {
    joining: performing("join", "starting"),
    starting: performing("start", "betweenSteps"),
    betweenSteps: {
      always: [
        { guard: ({ context }) => context.operations.owesOutput, target: "recording" },
        { guard: ({ context }) => context.operations.hasEnded || context.stopRequested, target: "finishing" },
        { guard: ({ context }) => context.operations.owesCheckpoint, target: "checkpointing" },
        { target: "stepping" },
      ],
    },
    stepping: performing("step", "betweenSteps"),
    recording: performing("record", "betweenSteps"),
    checkpointing: performing("checkpoint", "betweenSteps"),
    finishing: performing("finish", "finished"),
    finished: { type: "final" },
    failed: { type: "final" },
  },
});
